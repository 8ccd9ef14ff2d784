import { isRecord } from './paths.ts';

/** What the user says about the numbers. Every member is optional. */
export interface Format {
  title?: string;
  unit?: string;
  decimals?: number;
  meaning?: 'bytes' | 'fraction' | 'seconds';
  min?: number;
  max?: number;
}

export interface FormattedNumber {
  text: string;
  unit: string;
}

const MAX_TEXT_LENGTH = 300;
/** Leading zeros mark a code. `1,234` has two readings, so it stays text. */
const NUMBER_TEXT = /^[+-]?((0|[1-9]\d{0,20})(\.\d+)?|\.\d+)(e[+-]?\d{1,3})?(?= ?%?$)/i;
const ISO_DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d[\d:.]*(Z|[+-]\d\d:?\d\d)?)?$/;
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
const TIME_UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
] as const;

/** Also reads a number that was sent as text, such as `"21.5"` or `"42%"`. */
export function toNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' ? Number(value.trim().match(NUMBER_TEXT)?.[0]) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

export const isPercentText = (value: unknown) => typeof value === 'string' && value.trim().endsWith('%');

/** Returns the number and unit for a wire, which are not scaled, so that all points of a series agree. */
export function toOutput(value: number, { meaning, unit = '' }: Format): { value: number; unit: string } {
  if (meaning === 'fraction') return { value: Number((value * 100).toPrecision(15)), unit: `%${unit}` };
  return { value, unit: (meaning === 'bytes' ? 'B' : meaning === 'seconds' ? 's' : '') + unit };
}

function scale(value: number, format: Format): { value: number; unit: string } {
  const size = Math.abs(value);
  const suffix = format.unit ?? '';
  if (format.meaning === 'bytes') {
    const power = Math.min(Math.floor(Math.log10(Math.max(size, 1)) / 3), BYTE_UNITS.length - 1);
    return { value: value / 1000 ** power, unit: BYTE_UNITS[power] + suffix };
  }
  const timeUnit = format.meaning === 'seconds' && TIME_UNITS.find(([, seconds]) => size >= seconds);
  return timeUnit ? { value: value / timeUnit[1], unit: timeUnit[0] + suffix } : toOutput(value, format);
}

export function formatNumber(number: number, format: Format = {}): FormattedNumber {
  const { value, unit } = scale(number, format);
  const { decimals, meaning } = format;
  const size = Math.abs(value);
  const automatic = size < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: meaning ? 1 : 2 };
  const text = value.toLocaleString(undefined, {
    ...(decimals === undefined
      ? automatic
      : { minimumFractionDigits: decimals, maximumFractionDigits: decimals }),
    notation: size >= 1e15 || (size > 0 && size < 1e-9 && decimals === undefined) ? 'scientific' : 'standard',
    signDisplay: 'negative',
  });
  return { text, unit };
}

export function joinUnit({ text, unit }: FormattedNumber): string {
  return /^[%°]|^$/.test(unit) ? text + unit : `${text} ${unit}`;
}

export function shorten(text: string): string {
  return text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;
}

export function describeContainer(value: object): string {
  const count = Array.isArray(value) ? value.length : Object.keys(value).length;
  return `${count.toLocaleString()} ${Array.isArray(value) ? 'item' : 'field'}${count === 1 ? '' : 's'}`;
}

/** Returns any value as text for the card. A number is left as it was sent, as an id or a year must be. */
export function formatText(value: unknown): string {
  if (value === null || value === undefined) return '–';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (isRecord(value)) return describeContainer(value);
  if (Array.isArray(value)) {
    const isPlain = value.length <= 10 && value.every((item) => typeof item !== 'object');
    return isPlain ? shorten(value.join(', ')) || '–' : describeContainer(value);
  }
  const text = String(value);
  const date = ISO_DATE.test(text) ? new Date(text) : undefined;
  if (!date || Number.isNaN(date.getTime())) return shorten(text);
  // A date with no time is the same day everywhere.
  const time = text.includes('T') ? ({ timeStyle: 'short' } as const) : { timeZone: 'UTC' };
  return date.toLocaleString(undefined, { dateStyle: 'medium', ...time });
}

/** Tells whether a field's name says that its number identifies or dates something, and measures nothing. */
export function isIdentifier(key: string): boolean {
  const words = key.replace(/(\p{Ll})(\p{Lu})/gu, '$1_$2');
  return /(^|[^a-z])(u?id|pid|port|year|version|zip|code|number|index|timestamp|ts|dt|date|epoch|at|created|updated|lat|latitude|lon|lng|longitude|page|offset)$/i.test(
    words,
  );
}
