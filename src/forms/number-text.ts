import { getNotation, parseNumber } from './numbers.ts';

/** Writes every digit, with the user's decimal mark, so that the text reads back as the same number. */
export function formatNumber(value: number): string {
  return String(value).replace('.', getNotation(navigator.language).decimalMark);
}

export function readNumber(text: string): number {
  return parseNumber(text, navigator.language);
}
