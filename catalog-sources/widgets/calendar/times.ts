/** Times are minutes after the day's midnight. An `end` on the next day is 1440 or more. */
export interface Timing {
  title: string;
  start?: number;
  /** With no `start`, the event began on an earlier day. */
  end?: number;
  /** The zone that the times were written in, if they could not be converted from it. */
  unknownZone?: string;
}

const TIME = String.raw`(noon|midnight|\d\d?(?:[:.h][0-5]\d)?)(?:\s?([ap])\.?m\b\.?|\s?(uhr\b)|(h))?`;
const TIME_OR_RANGE = new RegExp(
  String.raw`(?<=^|[\s(])(?:(at|from|um|à|@)\s?)?${TIME}(?:(?:\s?[-–—]\s?|\s(?:to|until|till|bis)\s)${TIME})?(?=$|[\s),;!]|[.:](?!\d))`,
  'giu',
);

interface Clock {
  hour: number;
  minute: number;
  half?: 'a' | 'p';
  /** True if it is written as a time, and could not be just a number. */
  isCertain: boolean;
  /** True if the hour is known to be on the 24-hour clock. */
  isExact: boolean;
}

function readClock([text, half, uhr, h]: (string | undefined)[], isMarked: boolean): Clock | undefined {
  if (!text) return undefined;
  if (/^\D/.test(text))
    return { hour: /^noon/i.test(text) ? 12 : 0, minute: 0, isCertain: true, isExact: true };
  const [hour = 0, minute = 0] = text.split(/\D/).map(Number);
  if (hour > (half ? 12 : 23)) return undefined;
  // On their own, "2h" is a duration and "16.30" is a price.
  const isCertain = !!(
    half ||
    uhr ||
    /[:h]/i.test(text) ||
    (h && hour > 12) ||
    (isMarked && (h || /\./.test(text)))
  );
  const isExact = !half && (hour > 12 || /^0|h/i.test(text) || !!(uhr || h));
  return { hour, minute, half: half?.toLowerCase() as Clock['half'], isCertain, isExact };
}

function toMinutes({ hour, minute, half, isExact }: Clock, usesHalves: boolean): number {
  if (half) return ((hour % 12) + (half === 'p' ? 12 : 0)) * 60 + minute;
  // Where people count twelve hours, "Dentist 4:30" is in the afternoon.
  return (usesHalves && !isExact && hour < 7 ? hour + 12 : hour) * 60 + minute;
}

function toRange(first: Clock, last: Clock, usesHalves: boolean): [start: number, end: number] {
  let start = toMinutes(first, usesHalves);
  let end = toMinutes(last, usesHalves);
  // A side with no am or pm is the nearest such time: "11-1pm" starts at 11 in the morning.
  if (last.half && !first.half && !first.isExact)
    start = (end - ((end - start + 1440) % 720 || 720) + 1440) % 1440;
  else if (!last.half && !last.isExact && (usesHalves || first.half))
    end = start + ((end - start + 1440) % 720 || 720);
  return [start, end > start ? end : end + 1440];
}

export const usesTwelveHours = (locale?: string): boolean =>
  new Intl.DateTimeFormat(locale, { hour: 'numeric' }).resolvedOptions().hour12 === true;

/** Finds a time or a range in an event's text, as in "Dentist 4pm", "16:30 Dentist" or "Workshop 9-11am". */
export function parseTiming(text: string, usesHalves: boolean): Timing {
  for (const match of text.matchAll(TIME_OR_RANGE)) {
    const first = readClock(match.slice(2, 6), !!match[1]);
    // In "Dentist 4pm - 2 fillings", the dash starts a remark.
    const remark = first?.isCertain ? (match[0].match(/\s[-–—]\s\d+$/)?.[0] ?? '') : '';
    const last = remark ? undefined : readClock(match.slice(6, 10), !!match[1]);
    if (!first || (match[6] && !remark && !last) || !(first.isCertain || last?.isCertain)) continue;
    // On its own, midnight is the end of the day.
    const time = /^midnight/i.test(match[2] ?? '') ? 1440 : toMinutes(first, usesHalves);
    const [start, end] = last ? toRange(first, last, usesHalves) : [time];
    const title = `${text.slice(0, match.index)} ${text.slice(match.index + match[0].length - remark.length)}`
      .replace(/\(\s*\)/, '')
      .replace(/\s+/g, ' ')
      .replace(/ (?=[,;.!](\s|$))|^[\s,:–—-]+|[\s,:–—-]+$/g, '');
    return { title: title || 'Event', start, end };
  }
  return { title: text.trim() };
}

const timeFormat = new Intl.DateTimeFormat(undefined, { timeStyle: 'short', timeZone: 'UTC' });

export function formatTiming(timing: Timing): string {
  const text = formatTimes(timing);
  return text && timing.unknownZone ? `${text} (${timing.unknownZone})` : text;
}

function formatTimes({ start, end }: Timing): string {
  if (start === undefined) return end === undefined ? '' : `Until ${timeFormat.format(end * 60_000)}`;
  if (end === undefined) return timeFormat.format(start * 60_000);
  if (end - start > 1440) return `From ${timeFormat.format(start * 60_000)}`;
  // `formatRange` would add dates to a range that passes midnight.
  if (end >= 1440) return [start, end].map((minutes) => timeFormat.format(minutes * 60_000)).join('–');
  return timeFormat.formatRange(start * 60_000, end * 60_000);
}
