import { addUnits, type Day, getWeekday, type Schedule, skipWeekend, toDay, type Unit } from './schedule.ts';

type Phrase = { due?: Day; repeat?: { unit: Unit; count: number } };

/** The longest phrase, such as "on Friday 25 December 2026", has this many words. */
const MAX_PHRASE_WORDS = 6;
const ADVERBS: Record<string, Unit> = { daily: 'day', weekly: 'week', monthly: 'month', yearly: 'year' };
const COUNTS = ['zero', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine', 'ten'];
/** A to-do has no time of day, so one that follows the date stays in the text. */
const TRAILING_TIME = / (at )?(\d\d?([:.]\d\d)? ?[ap]m|\d\d?:\d\d|noon)$| at \d\d?$/i;
const MONDAY = 1;
/** After one of these, a date is part of what the item says: "Plan for Monday", "Notes from Friday". */
const PREPOSITION = /\b(for|from|of|about|to|until|since|after|before|last|the|a|and|or|every)$/i;
/** In these, the weekday is part of a name, and says nothing about this week. */
const NAMED_DAY =
  /^((black|good) friday|(cyber|easter|whit|blue) monday|(shrove|pancake|super|giving|fat) tuesday|ash wednesday|(maundy|holy) thursday|(easter|holy) saturday|(easter|palm|mothering|whit) sunday)\b/i;

const clean = (text: string) => text.toLowerCase().replace(/[.,](?= |$)/g, '');

/** Reads names in English and in the user's language. */
function createNames(locale?: string) {
  const list = (options: Intl.DateTimeFormatOptions[], count: number, getTime: (index: number) => number) =>
    new Map(
      [locale, 'en'].flatMap((language) =>
        options.flatMap((option) => {
          const format = new Intl.DateTimeFormat(language, {
            ...option,
            timeZone: 'UTC',
            calendar: 'gregory',
          });
          return Array.from(
            { length: count },
            (_, index) => [clean(format.format(getTime(index))), index] as const,
          );
        }),
      ),
    );
  // 1 January 2023 was a Sunday.
  const getWeekdayTime = (index: number) => Date.UTC(2023, 0, 1 + index);
  const relative = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' });
  const order = new Intl.DateTimeFormat(locale).formatToParts().map(({ type }) => type);
  return {
    weekdays: list([{ weekday: 'long' }], 7, getWeekdayTime),
    shortWeekdays: list([{ weekday: 'short' }], 7, getWeekdayTime)
      .set('tues', 2)
      .set('thurs', 4),
    months: list([{ month: 'long' }, { month: 'short' }], 12, (index) => Date.UTC(2023, index)).set(
      'sept',
      8,
    ),
    relativeDays: new Map([
      ...[0, 1, 2].map((days) => [clean(relative.format(days, 'day')), days] as const),
      ...Object.entries({ today: 0, tonight: 0, tomorrow: 1 }),
    ]),
    isMonthFirst: order.indexOf('month') < order.indexOf('day'),
  };
}

type Names = ReturnType<typeof createNames>;

const namesByLocale = new Map<string | undefined, Names>();

function readCount(word = '1'): number {
  if (word === 'other') return 2;
  return /^an?$/.test(word) ? 1 : /^\d{1,3}$/.test(word) ? Number(word) : COUNTS.indexOf(word);
}

const findWeekday = (weekday: number, from: Day) =>
  addUnits(from, (weekday - getWeekday(from) + 7) % 7, 'day');

/** With no year, this is the next such date. A date that does not exist, such as 31 June, is not read. */
function findDate(month: number | undefined, date: number, yearText: string | undefined, today: Day) {
  if (month === undefined || month < 0 || month > 11) return undefined;
  const thisYear = Number(today.slice(0, 4));
  const years = yearText ? [Number(yearText.padStart(4, '20'))] : [0, 1, 2, 3, 4].map((n) => thisYear + n);
  return years
    .map((year) => toDay(year, month, date))
    .find((day) => Number(day.slice(8)) === date && (yearText || day >= today));
}

function readCalendarDate(text: string, isMarked: boolean, names: Names, today: Day): Day | undefined {
  const iso = text.match(/^(2\d{3})-(\d\d)-(\d\d)$/);
  if (iso) return findDate(Number(iso[2]) - 1, Number(iso[3]), iso[1], today);
  const digits = text.match(/^(\d\d?)[/.](\d\d?)(?:[/.](2\d{3}|\d\d))?$/);
  // On its own, 1/2 is more likely a fraction, and 1.2.10 a version.
  if (digits && (isMarked || digits[3]?.length === 4)) {
    const [month, date] = names.isMonthFirst ? [digits[1], digits[2]] : [digits[2], digits[1]];
    return findDate(Number(month) - 1, Number(date), digits[3], today);
  }
  const ordinal = isMarked && text.match(/^the (\d\d?)(?:st|nd|rd|th)$/)?.[1];
  if (ordinal) {
    const days = Array.from({ length: 62 }, (_, count) => addUnits(today, count, 'day'));
    return days.find((day) => Number(day.slice(8)) === Number(ordinal));
  }
  const { month, date, year } =
    text.match(/^(?:the )?(?<date>\d\d?)(?:st|nd|rd|th)? (?:of |de )?(?<month>\S+)(?: (?<year>2\d{3}))?$/)
      ?.groups ??
    text.match(/^(?<month>\S+) (?<date>\d\d?)(?:st|nd|rd|th)?(?: (?<year>2\d{3}))?$/)?.groups ??
    {};
  return month ? findDate(names.months.get(month), Number(date), year, today) : undefined;
}

function readDate(phrase: string, names: Names, today: Day): Day | undefined {
  const text = phrase.replace(/^(due )?(on |by |due |starting |am )/, '');
  const isMarked = text !== phrase;
  const days = names.relativeDays.get(text);
  if (days !== undefined) return addUnits(today, days, 'day');

  const inNextWeek = names.weekdays.get(text.match(/^(\S+) next week$/)?.[1] ?? '');
  if (inNextWeek !== undefined)
    return findWeekday(inNextWeek, findWeekday(MONDAY, addUnits(today, 1, 'day')));

  const [, count, unit] = text.match(/^(?:in (\S+)|next) (day|week|month|year)s?$/) ?? [];
  if (unit) return readCount(count) > 0 ? addUnits(today, readCount(count), unit as 'day') : undefined;

  const [, prefix, name = '', rest] = text.match(/^(next |this )?(\S+)(?: (.+))?$/) ?? [];
  // On their own, "sun" and "sat" are ordinary words.
  const weekday =
    names.weekdays.get(name) ?? (isMarked || prefix || rest ? names.shortWeekdays.get(name) : undefined);
  if (weekday !== undefined && !rest)
    return findWeekday(weekday, prefix === 'this ' ? today : addUnits(today, 1, 'day'));
  const afterWeekday = weekday !== undefined && rest && readCalendarDate(rest, true, names, today);
  return afterWeekday || readCalendarDate(text, isMarked, names, today);
}

function readRepeat(phrase: string, names: Names, today: Day): Phrase | undefined {
  if (Object.hasOwn(ADVERBS, phrase)) return { repeat: { unit: ADVERBS[phrase] as Unit, count: 1 } };
  const [, countWord, name = ''] = phrase.match(/^(?:every|each) (?:(\S+) )?(\S+)$/) ?? [];
  const count = readCount(countWord);
  if (count < 1) return undefined;
  if (name === 'weekday' && count === 1) return { repeat: { unit: 'weekday', count } };
  if (/^(morning|evening|night)$/.test(name)) return { repeat: { unit: 'day', count } };
  const unit = name.match(/^(day|week|month|year)s?$/)?.[1];
  if (unit) return { repeat: { unit: unit as Unit, count } };
  const weekday = names.weekdays.get(name) ?? names.shortWeekdays.get(name);
  return weekday === undefined
    ? undefined
    : { due: findWeekday(weekday, today), repeat: { unit: 'week', count } };
}

/** Removes the longest phrase that `read` understands from the end of `words`. At least one word is left. */
function takePhrase<T>(words: string[], read: (phrase: string) => T | undefined): T | undefined {
  for (let start = Math.max(1, words.length - MAX_PHRASE_WORDS); start < words.length; start++) {
    const value = read(clean(words.slice(start).join(' ')));
    if (value === undefined) continue;
    if (PREPOSITION.test(words[start - 1] ?? '')) return undefined;
    if (NAMED_DAY.test(words.slice(start - 1).join(' '))) return undefined;
    words.length = start;
    return value;
  }
  return undefined;
}

/** Takes a due date and a repeat off the end of typed text, as in "Pay rent on 1 July every month". */
export function parseTodo(typed: string, today: Day, locale?: string): Schedule & { text: string } {
  const names = namesByLocale.get(locale) ?? createNames(locale);
  namesByLocale.set(locale, names);
  const time = typed.trim().match(TRAILING_TIME)?.[0] ?? '';
  const words = typed.trim().replace(TRAILING_TIME, '').split(/\s+/);
  const takeDate = () => takePhrase(words, (phrase) => readDate(phrase, names, today));
  const takeRepeat = () => takePhrase(words, (phrase) => readRepeat(phrase, names, today));

  let rule = takeRepeat();
  const date = takeDate();
  if (date) rule ??= takeRepeat();
  if (!date && !rule) return { text: typed.trim() };
  const text = words.join(' ').replace(/,$/, '') + time;
  // "Every Monday starting tomorrow" is first due on a Monday.
  const first = rule?.due ? findWeekday(getWeekday(rule.due), date ?? today) : (date ?? today);
  const due = rule?.repeat?.unit === 'weekday' ? skipWeekend(first) : first;
  return { text, due, ...(rule?.repeat && { repeat: { ...rule.repeat, from: due } }) };
}
