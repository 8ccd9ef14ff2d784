import {
  addDays,
  addMonths,
  createFormatter,
  type Day,
  formatDayNumber,
  getMonthWeeks,
  getStartOfWeek,
  getToday,
  isSameMonth,
} from './dates.ts';

const formatWeekdayInitial = createFormatter({ weekday: 'narrow' });
const formatWeekday = createFormatter({ weekday: 'long' });
export const formatFullDate = createFormatter({ dateStyle: 'full' });

/** Returns the rows of the grid. Only the selected day is a tab stop. */
export function renderMonth(selected: Day, weekStart: number, hasEvents: (day: Day) => boolean): string {
  const weeks = getMonthWeeks(selected, weekStart);
  const renderHeading = (day: Day) =>
    `<th scope="col" abbr="${formatWeekday(day)}">${formatWeekdayInitial(day)}</th>`;
  const renderCell = (day: Day) => `
    <td data-day="${day}" class="${isSameMonth(day, selected) ? '' : 'outside'} ${hasEvents(day) ? 'busy' : ''}"
      tabindex="${day === selected ? 0 : -1}" aria-selected="${day === selected}" aria-current="${day === getToday() && 'date'}"
      aria-label="${formatFullDate(day)}${hasEvents(day) ? ', has events' : ''}"><span>${formatDayNumber(day)}</span></td>`;
  const rows = [weeks[0]?.map(renderHeading) ?? [], ...weeks.map((week) => week.map(renderCell))];
  return rows.map((cells) => `<tr>${cells.join('')}</tr>`).join('');
}

/** Returns the day that a key moves the selection to, or `undefined` if it is not a navigation key. */
export function findDayForKey(
  { key, shiftKey }: KeyboardEvent,
  day: Day,
  weekStart: number,
  isRightToLeft: boolean,
): Day | undefined {
  const months = shiftKey ? 12 : 1;
  return {
    ArrowLeft: addDays(day, isRightToLeft ? 1 : -1),
    ArrowRight: addDays(day, isRightToLeft ? -1 : 1),
    ArrowUp: addDays(day, -7),
    ArrowDown: addDays(day, 7),
    PageUp: addMonths(day, -months),
    PageDown: addMonths(day, months),
    Home: getStartOfWeek(day, weekStart),
    End: addDays(getStartOfWeek(day, weekStart), 6),
  }[key];
}
