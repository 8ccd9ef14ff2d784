import { evaluate, formatNumber } from '../../forms/evaluate.ts';
import { normalizeNumbers } from '../../forms/numbers.ts';

/** A time of day, or a date in digits, is something to look up. A leading `=` makes it a sum. */
const TIME_OR_DATE = /^(\d\d?:\d\d(-\d\d?:\d\d)?|\d{4}-\d\d-\d\d|\d\d?\/\d\d?\/\d{4})$/;
const PERCENT_OF = /%\s*of\b/gi;

/** Returns the value of a sum, to show and to copy, in the user's notation. Other text has none. */
export function calculate(query: string, locale?: string): { shown: string; plain: string } | undefined {
  try {
    const text = normalizeNumbers(query, locale);
    if (!/[\d)] ?[-+*/^%×x÷:(]/.test(text) || TIME_OR_DATE.test(text)) return undefined;
    const value = evaluate(query.replace(/^\s*=/, '').replace(PERCENT_OF, '%*'), locale);
    const size = Math.abs(value);
    const notation = size >= 1e21 || (size > 0 && size < 1e-9) ? 'scientific' : 'standard';
    return {
      shown: value.toLocaleString(locale, { maximumSignificantDigits: 17, notation }),
      plain: formatNumber(value, locale).replace('−', '-'),
    };
  } catch {
    // Most queries are not sums, and one that is still being typed is not yet well formed.
    return undefined;
  }
}
