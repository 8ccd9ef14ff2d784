/** Reads the dates in feeds. `Date.parse` differs between browsers for all but ISO dates, and guesses wildly. */

const MAX_LENGTH = 80;
/** Generators write the year 1 or 1970 for a page that has no date. */
const MIN_YEAR = 1971;
/** Publishers often format an RFC 822 date in their site's language. English comes first, and so wins. */
const LANGUAGES = 'en de fr es it pt nl sv da nb fi pl cs hu ro tr el ru uk id'.split(' ');

/** Hours east of UTC. `CST` and the like are American, as in RFC 822. `IST` is taken to be India's. */
const ZONES = new Map(
  Object.entries({
    '-10': 'hst',
    '-9': 'akst',
    '-8': 'pst pt akdt',
    '-7': 'pdt mst mt',
    '-6': 'mdt cst ct',
    '-5': 'cdt est et',
    '-4': 'edt ast at',
    '-3': 'adt brt',
    1: 'cet met mez bst west wat',
    2: 'cest mest mesz eet sast',
    3: 'eest msk eat',
    5.5: 'ist',
    7: 'wib ict',
    8: 'hkt sgt awst pht',
    9: 'jst kst',
    9.5: 'acst',
    10: 'aest',
    10.5: 'acdt',
    11: 'aedt',
    12: 'nzst',
    13: 'nzdt',
  }).flatMap(([hours, names]) => names.split(' ').map((name) => [name, Number(hours)] as const)),
);

const TIME =
  /(?<![\d:+])(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\b\.?)? ?(?:(?:gmt|utc?)? ?([+-])(\d\d?):?(\d\d)?\b|([a-z]{1,4})\b)?/;

type Day = [year: number, month: number, day: number];

let monthsByName: Map<string, number> | undefined;

const removeAccents = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '');

function listMonthNames(language: string): [string, number][] {
  return (['long', 'short'] as const).flatMap((month) => {
    const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, index): [string, number] => {
      const part = format.formatToParts(Date.UTC(2020, index)).find(({ type }) => type === 'month');
      return [removeAccents(part?.value.toLowerCase().replace('.', '') ?? ''), index + 1];
    });
  });
}

function findMonth(word = ''): number | undefined {
  const english = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ').indexOf(word);
  if (english >= 0) return english + 1;
  monthsByName ??= new Map([...LANGUAGES.flatMap(listMonthNames).reverse(), ['sept', 9], ['mrz', 3]]);
  return monthsByName.get(word);
}

function toFullYear(digits = ''): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 70 ? 2000 : 1900);
}

function findDay(text: string): Day | undefined {
  const yearFirst =
    text.match(/(\d{4}) ?[-/.年] ?(\d\d?)(?: ?[-/.月] ?(\d\d?))?(?!\d)/) ??
    text.match(/^(\d{4})(\d\d)(\d\d)\b/);
  if (yearFirst) return [Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3] ?? 1)];

  const numeric = text.match(/\b(\d\d?)([-/.])(\d\d?)\2(\d{4})\b/);
  if (numeric) {
    const [first, second, year] = [Number(numeric[1]), Number(numeric[3]), Number(numeric[4])];
    if (numeric[2] === '.' || first > 12 || first === second) return [year, second, first];
    // 01/02/2026 is in January or in February, and no date is better than a wrong one.
    return second > 12 ? [year, first, second] : undefined;
  }

  const words = text.replace(/(\d)(st|nd|rd|th|er)\b|\b(de|of)\b/g, '$1').match(/\p{L}+|\d+/gu) ?? [];
  // Looking from the year backwards skips the weekday, which may be `mar` for Tuesday.
  for (let index = words.length - 1; index >= 2; index--) {
    const [first = '', second = '', year = ''] = words.slice(index - 2, index + 1);
    const [day, name] = /^\d/.test(first) ? [first, second] : [second, first];
    const month = /^(\d\d){1,2} \d\d? \D/.test(`${year} ${day} ${name}`) ? findMonth(name) : undefined;
    if (month) return [toFullYear(year), month, Number(day)];
  }
  return undefined;
}

/** Returns the milliseconds from midnight UTC. A time with no zone, or an unknown one, is taken to be UTC. */
function readTime([, hours, minutes, seconds, half, sign, zoneHours, zoneMinutes, zone]: string[]): number {
  if (Number(hours) > 24 || Number(minutes) > 59) return Number.NaN;
  const hour = half && Number(hours) <= 12 ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const offset = sign
    ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes ?? 0))
    : (ZONES.get(zone ?? '') ?? 0) * 60;
  return ((hour * 60 + Number(minutes) - offset) * 60 + Number(seconds ?? 0)) * 1000;
}

/** Returns milliseconds since 1970, or `undefined` if the text is not a date. */
export function parseDate(written: string): number | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const text = removeAccents(written.toLowerCase())
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^(\d{8})t?(\d\d)(\d\d)(\d\d)/, '$1 $2:$3:$4');
  if (/^1\d{9}(\d{3})?$/.test(text)) return Number(text.padEnd(13, '0'));

  const time = text.match(TIME);
  const [year, month, day] = findDay(time ? text.replace(time[0], ' ') : text) ?? [0, 0, 0];
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (year < MIN_YEAR || midnight.getUTCMonth() !== month - 1) return undefined;
  return midnight.getTime() + (time ? readTime(time) : 0) || undefined;
}
