import { listOccurrences } from '../../catalog-sources/widgets/calendar/ics/occurrences.ts';
import { readCalendar } from '../../catalog-sources/widgets/calendar/ics/read.ts';

/** Writes a component from lines that are separated by ` | `. */
export const component = (name, lines) =>
  [`BEGIN:${name}`, ...lines.split(' | '), `END:${name}`].join('\r\n');
export const event = (lines) => component('VEVENT', lines);
export const ics = (...parts) => `${component('VCALENDAR', parts.join(' | '))}\r\n`;

export const read = (...parts) => readCalendar(Buffer.from(ics(...parts)));

export const formatWall = (wall) =>
  new Date(wall).toISOString().slice(0, 16).replace('T00:00', '').replace('T', ' ');

/** Lists what a calendar shows, after it has been through storage. */
export function list(calendar, from = '2026', to = '2027') {
  const stored = JSON.parse(JSON.stringify(calendar));
  return listOccurrences(stored, Date.parse(from), Date.parse(to)).occurrences;
}

export const listStarts = (...range) => list(...range).map(({ start }) => formatWall(start));

export const summarize = (...range) =>
  list(...range).map(
    ({ details, start, end }) => `${details.title}: ${formatWall(start)} to ${formatWall(end)}`,
  );
