/** Reads the events of an iCalendar file. One that cannot be read is reported, and the others are kept. */
import { deriveId } from '../storage.ts';
import { createBudget, RuleError, type Spend } from './budget.ts';
import type { Calendar, Details, Entry } from './calendar.ts';
import { type Component, getAll, getText, type Property, parseCalendars } from './components.ts';
import { createZoneReader, type NamedZone } from './read-zones.ts';
import type { Rule } from './recurrence.ts';
import { parseRule } from './rule.ts';
import {
  DAY_MS,
  type Duration,
  getNearestMidnight,
  getStartOfDay,
  parseDuration,
  parseTime,
  type Time,
} from './values.ts';
import { fromInstant, toInstant } from './zones.ts';

interface ZonedTime extends Time, NamedZone {}

/** A VEVENT whose start has been read. */
interface Event {
  component: Component;
  start: ZonedTime;
  /** The occurrence that this event replaces. */
  replaces?: ZonedTime;
  isCancelled: boolean;
  /** Reads another of the event's times. One with no zone is in the zone of the start. */
  readTime(property: Property | undefined, text?: string): ZonedTime | undefined;
}

const MAX_EVENTS = 50_000;
const MAX_PROBLEMS = 5;
const MAX_TEXT_LENGTH = 200;
const LINK_PROPERTIES = [
  'X-GOOGLE-CONFERENCE',
  'X-MICROSOFT-SKYPETEAMSMEETINGURL',
  'CONFERENCE',
  'URL',
  'LOCATION',
];

const getShortText = (component: Component, name: string) =>
  getText(component, name)
    .slice(0, MAX_TEXT_LENGTH)
    .replace(/[\ud800-\udbff]$/, '');
const getTitle = (component: Component) => getShortText(component, 'SUMMARY') || 'Event';
const toDate = ({ wall, isUtc }: Time) => (isUtc ? getNearestMidnight(wall) : getStartOfDay(wall));

function readEvent(
  component: Component,
  findZone: (name: string) => NamedZone,
  defaultZone: string,
): Event | undefined {
  function read(
    property: Property | undefined,
    text = property?.value ?? '',
    fallback?: NamedZone,
  ): ZonedTime | undefined {
    const time = parseTime(text);
    if (!time || time.isDate) return time && { ...time, ...findZone('') };
    const name = time.isUtc ? 'UTC' : property?.parameters.TZID;
    return { ...(name ? findZone(name) : (fallback ?? findZone(defaultZone))), ...time };
  }
  const [recurrenceId] = getAll(component, 'RECURRENCE-ID');
  // The notice of a cancelled occurrence may have no start of its own.
  const [startProperty = recurrenceId] = getAll(component, 'DTSTART');
  let start = read(startProperty);
  if (!start) return undefined;
  const readTime = (property?: Property, text?: string) => read(property, text, start);
  const isMarkedAllDay =
    /^true$/i.test(getText(component, 'X-MICROSOFT-CDO-ALLDAYEVENT')) ||
    (/^date$/i.test(startProperty?.parameters.VALUE ?? '') && start.wall % DAY_MS === 0);
  if (isMarkedAllDay) start = { ...findZone(''), wall: toDate(start), isDate: true, isUtc: false };
  const isCancelled = /^cancell?ed$/i.test(getText(component, 'STATUS'));
  return { component, start, replaces: readTime(recurrenceId), isCancelled, readTime };
}

/** Returns a time as a wall time of the series that begins at `start`. A date gets the series' time of day. */
function toSeriesTime(time: ZonedTime, start: ZonedTime): number {
  if (start.isDate) return toDate(time);
  if (time.isDate) return time.wall + start.wall - getStartOfDay(start.wall);
  return time.id && start.id && time.id !== start.id
    ? fromInstant(toInstant(time.wall, time.zone), start.zone)
    : time.wall;
}

function measure(start: ZonedTime, end: ZonedTime): Duration {
  if (start.isDate) return [Math.round((end.wall - start.wall) / DAY_MS), 0];
  const endsAt = toInstant(end.wall, end.id && start.id ? end.zone : start.zone);
  return [0, Math.max(0, endsAt - toInstant(start.wall, start.zone))];
}

function readDetails({ component, start, readTime }: Event): Details {
  const end = readTime(getAll(component, 'DTEND')[0]);
  const [days, milliseconds] = end
    ? measure(start, end)
    : (parseDuration(getText(component, 'DURATION')) ?? [0, 0]);
  const links = LINK_PROPERTIES.map((name) => getText(component, name));
  const link = links.find((text) => /^https?:\/\/\S{1,1000}$/i.test(text) && URL.canParse(text));
  return {
    title: getTitle(component),
    location: (getText(component, 'LOCATION') !== link && getShortText(component, 'LOCATION')) || undefined,
    link,
    duration: start.isDate ? [Math.max(1, days + Math.ceil(milliseconds / DAY_MS)), 0] : [days, milliseconds],
  };
}

function toEntry(event: Event, uid: string): Entry {
  const { wall, isDate, id, unknownName } = event.start;
  return {
    uid,
    start: wall,
    isAllDay: isDate || undefined,
    zone: id,
    unknownZone: unknownName,
    ...readDetails(event),
  };
}

const omitEmpty = <Item>(items: Item[]) => (items.length > 0 ? items : undefined);
const isRange = ({ component }: Event) =>
  /^thisandfuture$/i.test(getAll(component, 'RECURRENCE-ID')[0]?.parameters.RANGE ?? '');

function readSeries(event: Event, overrides: Event[], uid: string, spend: Spend, problems: string[]): Entry {
  const { component, start, readTime } = event;
  const readList = (name: string) =>
    getAll(component, name).flatMap((property) =>
      property.value.split(',').flatMap((text) => {
        const [first = '', second = ''] = text.split('/');
        const [time, end] = [readTime(property, first), readTime(property, second)];
        if (!time && text.trim())
          problems.push(`“${getTitle(component)}” has an ${name} that cannot be read.`);
        return time ? { time, duration: end ? measure(time, end) : parseDuration(second) } : [];
      }),
    );

  function readRules(name: string): Rule[] {
    const fromUtc = (instant: number) => fromInstant(instant, start.zone);
    return getAll(component, name).flatMap(({ value }) => {
      try {
        return value.trim() ? parseRule(value, { ...start, fromUtc }, spend) : [];
      } catch (error) {
        if (!(error instanceof RuleError)) throw error;
        const outcome = name === 'RRULE' ? 'is shown only once' : 'is shown too often';
        problems.push(`“${getTitle(component)}” ${outcome}, because its rule ${error.message}.`);
        return [];
      }
    });
  }

  const excluded = [
    ...readList('EXDATE').map(({ time }) => time),
    ...overrides.flatMap(({ replaces }) => replaces ?? []),
  ];
  // A zoned time cannot be compared with a floating one, so it stands for its day, as a date does.
  const isWholeDay = (time: ZonedTime) => time.isDate || (!start.isDate && !start.id && time.isUtc);
  const toTimes = (times: ZonedTime[]) =>
    times.map((time) => toSeriesTime(time, start)).sort((a, b) => a - b);
  const changes = overrides.filter(isRange).map((override) => {
    const from = toSeriesTime(override.replaces ?? start, start);
    const details = override.isCancelled ? undefined : readDetails(override);
    return { from, shift: toSeriesTime(override.start, start) - from, details };
  });
  return {
    ...toEntry(event, uid),
    rules: omitEmpty(readRules('RRULE')),
    exceptRules: omitEmpty(readRules('EXRULE')),
    dates: omitEmpty(
      readList('RDATE').map(({ time, duration }) =>
        duration ? [toSeriesTime(time, start), duration] : [toSeriesTime(time, start)],
      ),
    ),
    exceptTimes: omitEmpty(toTimes(excluded.filter((time) => !isWholeDay(time)))),
    exceptDays: omitEmpty(toTimes(excluded.filter(isWholeDay)).map(getStartOfDay)),
    changes: omitEmpty(changes.sort((a, b) => a.from - b.from)),
  };
}

const getSequence = ({ component }: Event) => Number(getText(component, 'SEQUENCE')) || 0;

/** Some programs leave a changed occurrence, with a copy of the rule, after a later revision has dropped its time. */
function isLeftOver(event: Event, series: Event, startSpending: () => Spend): boolean {
  if (!event.replaces || getSequence(event) >= getSequence(series) || !getText(event.component, 'RRULE'))
    return false;
  const wall = toSeriesTime(event.replaces, series.start);
  const { rules = [], exceptTimes, exceptDays } = readSeries(series, [], '', startSpending(), []);
  const isExcluded = exceptTimes?.includes(wall) || exceptDays?.includes(getStartOfDay(wall));
  return isExcluded || rules.every(({ until = Infinity }) => until < wall);
}

/** Reads the events that share a UID. Of several revisions, the one with the highest SEQUENCE counts. */
function readGroup(uid: string, events: Event[], startSpending: () => Spend, problems: string[]): Entry[] {
  const revisions = events.toSorted((a, b) => getSequence(a) - getSequence(b));
  const latest = revisions.findLast(({ replaces }) => !replaces);
  // Some publishers give different events the same UID, so all with that SEQUENCE are kept.
  const series = revisions.filter(
    (event) => latest && !event.replaces && getSequence(event) === getSequence(latest) && !event.isCancelled,
  );
  if (latest && series.length === 0) return [];
  const byTime = new Map<number, Event>();
  for (const event of revisions) {
    if (latest && isLeftOver(event, latest, startSpending)) continue;
    if (event.replaces)
      byTime.set(latest ? toSeriesTime(event.replaces, latest.start) : event.replaces.wall, event);
  }
  const overrides = [...byTime.values()];
  return [
    ...series.map((event, index) =>
      readSeries(event, index === series.length - 1 ? overrides : [], uid, startSpending(), problems),
    ),
    // An occurrence that comes without its series has a uid of its own, so importing it does not replace the series.
    ...[...byTime].flatMap(([time, event]) =>
      event.isCancelled ? [] : toEntry(event, latest ? uid : `${uid}-${time}`),
    ),
  ];
}

/** Throws an error that is meant for the user if the bytes are not a calendar. `charset` is the server's claim. */
export function readCalendar(bytes: Uint8Array, charset?: string): Calendar {
  const calendar: Calendar = { name: '', entries: [], zones: {}, problems: [] };
  const startSpending = createBudget();
  const groups = new Map<string, Event[]>();
  let count = 0;
  for (const source of parseCalendars(bytes, charset)) {
    calendar.name ||= getShortText(source, 'X-WR-CALNAME') || getShortText(source, 'NAME');
    if (!source.isClosed) calendar.problems.push('The calendar is cut short, so events may be missing.');
    const findZone = createZoneReader(source, calendar, startSpending);
    const defaultZone = getText(source, 'X-WR-TIMEZONE');
    for (const component of source.children.filter(({ name, isClosed }) => name === 'VEVENT' && isClosed)) {
      if (++count > MAX_EVENTS)
        throw new Error(`This calendar has more than ${MAX_EVENTS.toLocaleString()} events.`);
      const event = readEvent(component, findZone, defaultZone);
      if (!event) {
        const text = getShortText(component, 'DTSTART');
        calendar.problems.push(
          `“${getTitle(component)}” is left out, because ${text ? `its start, ${text}, cannot be read` : 'it has no start'}.`,
        );
        continue;
      }
      const uid = getText(component, 'UID') || `${getTitle(component)} ${event.start.wall}`;
      if (!groups.get(uid)?.push(event)) groups.set(uid, [event]);
    }
  }
  // Publishers change the order from one request to the next, which must not count as a change.
  calendar.entries = [...groups]
    .flatMap(([uid, events]) => readGroup(deriveId(uid), events, startSpending, calendar.problems))
    .sort((a, b) => a.start - b.start || (a.uid < b.uid ? -1 : 1));
  const problems = [...new Set(calendar.problems)].sort();
  const others = problems.splice(MAX_PROBLEMS).length;
  return {
    ...calendar,
    problems: others > 0 ? [...problems, `Other problems: ${others.toLocaleString()}.`] : problems,
  };
}
