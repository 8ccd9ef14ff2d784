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
import type { CalendarEvent } from './events.ts';

const MAX_DOTS = 3;

const formatWeekdayInitial = createFormatter({ weekday: 'narrow' });
const formatWeekday = createFormatter({ weekday: 'long' });
export const formatFullDate = createFormatter({ dateStyle: 'full' });

/** A day with events of other calendars has a dot for each colour. The user's own events have no hue. */
function renderDots(events: CalendarEvent[]): string {
  const hues = [...new Set(events.map(({ source }) => source?.hue ?? 0))].sort((a, b) => a - b);
  if (!hues.some(Boolean)) return '';
  const dots = hues.slice(0, MAX_DOTS).map((hue) => (hue ? `<i style="--hue: ${hue}"></i>` : '<i></i>'));
  return `<div class="dots">${dots.join('')}</div>`;
}

/** Returns the rows of the grid. Only the selected day is a tab stop. */
export function renderMonth(
  selected: Day,
  weekStart: number,
  listEvents: (day: Day) => CalendarEvent[],
): string {
  const weeks = getMonthWeeks(selected, weekStart);
  const renderHeading = (day: Day) =>
    `<th scope="col" abbr="${formatWeekday(day)}">${formatWeekdayInitial(day)}</th>`;
  const renderCell = (day: Day, events: CalendarEvent[]) => `
    <td data-day="${day}" class="${isSameMonth(day, selected) ? '' : 'outside'} ${events.length > 0 ? 'busy' : ''}"
      tabindex="${day === selected ? 0 : -1}" aria-selected="${day === selected}" aria-current="${day === getToday() && 'date'}"
      aria-label="${formatFullDate(day)}${events.length > 0 ? ', has events' : ''}"><span>${formatDayNumber(day)}</span>${renderDots(events)}</td>`;
  const rows = [
    weeks[0]?.map(renderHeading) ?? [],
    ...weeks.map((week) => week.map((day) => renderCell(day, listEvents(day)))),
  ];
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
