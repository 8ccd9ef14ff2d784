export function formatAmount(amount: number, locale?: string): string {
  const size = Math.abs(amount);
  const extreme = size >= 1e15 || (size > 0 && size < 1e-6);
  return (amount || 0).toLocaleString(locale, {
    numberingSystem: 'latn',
    notation: extreme ? 'scientific' : 'standard',
    ...(size >= 1e6 && !extreme ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 6 }),
  });
}

/** Parses a number in the locale's notation. Returns `undefined` for anything else. */
export function parseAmount(text: string, locale?: string): number | undefined {
  const groupMark = formatAmount(0.5, locale).includes(',') ? '.' : ',';
  // A group mark that does not separate groups of digits is treated as a decimal mark, so 1,5 is never 15.
  const grouping = new RegExp(`(?<=\\d)(?<!^-?0)[${groupMark}](?=(\\d\\d[${groupMark}])*\\d{3}(?!\\d))`, 'g');
  const plain = text
    .replace(/[\s’'\p{Cf}]/gu, '')
    .replaceAll('−', '-')
    .replace(grouping, '')
    .replace(',', '.');
  const amount = /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(amount) ? amount : undefined;
}
