import {
  addDays,
  addMonths,
  type Day,
  dayNumber,
  formatter,
  sameMonth,
  startOfWeek,
  today,
  weeksOf,
} from './dates.ts';

const initial = formatter({ weekday: 'narrow' });
const weekday = formatter({ weekday: 'long' });
export const fullDate = formatter({ dateStyle: 'full' });

/** The rows of a grid in which only the chosen day is a tab stop. */
export function monthMarkup(chosen: Day, weekStart: number, hasNote: (day: Day) => boolean): string {
  const weeks = weeksOf(chosen, weekStart);
  const heading = (day: Day) => `<th scope="col" abbr="${weekday(day)}">${initial(day)}</th>`;
  const cell = (day: Day) => `
    <td data-day="${day}" class="${sameMonth(day, chosen) ? '' : 'outside'} ${hasNote(day) ? 'noted' : ''}"
      tabindex="${day === chosen ? 0 : -1}" aria-selected="${day === chosen}" aria-current="${day === today() && 'date'}"
      aria-label="${fullDate(day)}${hasNote(day) ? ', has a note' : ''}"><span>${dayNumber(day)}</span></td>`;
  const rows = [weeks[0]?.map(heading) ?? [], ...weeks.map((week) => week.map(cell))];
  return rows.map((cells) => `<tr>${cells.join('')}</tr>`).join('');
}

/** Where a key leads from a day, if anywhere. */
export function dayAfterKey({ key, shiftKey }: KeyboardEvent, day: Day, weekStart: number): Day | undefined {
  const months = shiftKey ? 12 : 1;
  return {
    ArrowLeft: addDays(day, -1),
    ArrowRight: addDays(day, 1),
    ArrowUp: addDays(day, -7),
    ArrowDown: addDays(day, 7),
    PageUp: addMonths(day, -months),
    PageDown: addMonths(day, months),
    Home: startOfWeek(day, weekStart),
    End: addDays(startOfWeek(day, weekStart), 6),
  }[key];
}
