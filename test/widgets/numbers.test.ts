import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate, formatNumber } from '../../catalog-sources/widgets/calculator/evaluate.ts';
import { parseNumber } from '../../catalog-sources/widgets/calculator/numbers.ts';
import { formatAmount } from '../../catalog-sources/widgets/unit-converter/amounts.ts';

const locales = fc.constantFrom(
  ...`en en-IN en-ZA de de-AT de-CH fr fr-CH fr-CA es es-MX pt pt-PT it nl sv fi et pl ru uk tr el he ar ar-EG
    ar-MA fa ps ur hi mr bn ne my dz th-u-nu-thai ja-u-nu-fullwide zh ko vi id`.split(/\s+/),
);

it.each(['chart', 'unit-converter'])(
  '%s has the same number reader as the calculator and the forms',
  (slug) => {
    const read = (name) => readFileSync(`catalog-sources/widgets/${name}/numbers.ts`, 'utf8');
    expect(read(slug)).toBe(read('calculator'));
    expect(read(slug)).toBe(readFileSync('src/forms/numbers.ts', 'utf8'));
  },
);

it('the palette works out sums as the calculator does', () => {
  const read = (folder) => readFileSync(`${folder}/evaluate.ts`, 'utf8');
  expect(read('src/forms')).toBe(read('catalog-sources/widgets/calculator'));
});

it.each([
  ['1.000', 'de', 1000],
  ['1.000', 'de-AT', 1000],
  ['1.000', 'en', 1],
  ['1,000', 'de', 1],
  ['0,125', 'en', 0.125],
  ['0.125', 'de', 0.125],
  ['3.14159', 'de', 314159 / 1e5],
  ['1.200,50', 'de', 1200.5],
  ['1.200,50', 'en', 1200.5],
  ['1,200.50', 'fr', 1200.5],
  ['1 200,5', 'fr', 1200.5],
  ['1\u202f200,5', 'fr', 1200.5],
  ['1’200.5', 'de-CH', 1200.5],
  ['1,00,000', 'en-IN', 100_000],
  ['0.000 001', 'en', 1e-6],
  ['１２', 'en', 12],
  ['－１，２００．５', 'ja', -1200.5],
  ['１。５', 'ja', 1.5],
  ['١٢', 'en', 12],
  ['١٬٢٠٠٫٥', 'de', 1200.5],
  ['𝟙𝟚', 'en', 12],
  [' − 5 ', 'en', -5],
  ['.5', 'de', 0.5],
  ['5.', 'en', 5],
  ['1,5E3', 'de', 1500],
  ['1,5×10^−3', 'sv', 0.0015],
  ['1/2', 'en', 0.5],
  ['3 / 2', 'en', 1.5],
  ['-1 1/2', 'fr', -1.5],
  ['1,000 1/2', 'en', 1000.5],
  ['1 200/400', 'fr', 3],
  ['¾', 'en', 0.75],
  ['1½', 'en', 1.5],
  ['2 ³⁄₁₆', 'en', 2.1875],
])('reads “%s” in %s', (text, locale, number) => {
  expect([parseNumber(text, locale), evaluate(text.replace('×10^−', 'e-'), locale)]).toEqual([
    number,
    number,
  ]);
});

it.each([
  ['1.000', 'fr', 'Type 1000 or 1,000'],
  ['1,000', 'de-CH', 'Type 1000 or 1.000'],
  ['1234,567', 'en', 'Type 1234567 or 1234.567'],
  ['1,0000', 'zh', 'Type 10000 or 1.0000'],
  ['1 127/128', 'en', 'a fraction or a division'],
  ['1/0', 'en', 'Cannot divide by zero'],
  ['1e999', 'en', 'too large'],
  ...['1 5', '1,2,3', '12,34,56', '1,000 000', '5’10', '2²', '1.5 1/2', '1 3/2', '1 + ', '.'].map((text) => [
    text,
    'en',
    /not a number|out of place|not finished/,
  ]),
])('does not guess what “%s” is in %s', (text, locale, message) => {
  expect(() => parseNumber(text, locale)).toThrow(message);
  expect(() => evaluate(text, locale)).toThrow(message);
});

it('reads a number as any locale writes it', () => {
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(1, 10, 1e3, 1e4, 1e6), locales, (digits, scale, locale) => {
      const text = (digits / scale).toLocaleString(locale, { maximumFractionDigits: 6 });
      expect([parseNumber(text, locale), evaluate(text, locale)]).toEqual([digits / scale, digits / scale]);
    }),
    { seed: 1, numRuns: 1500 },
  );
});

it('reads back the results that the calculator and the converter show, in any locale', () => {
  const digits = fc.integer({ min: -999_999, max: 999_999 });
  const exponents = fc.oneof(fc.integer({ min: -6, max: 3 }), fc.integer({ min: -40, max: 40 }));
  fc.assert(
    fc.property(digits, exponents, locales, (mantissa, exponent, locale) => {
      const number = Number(`${mantissa}e${exponent}`);
      expect(evaluate(formatNumber(number, locale), locale)).toBe(number);
      expect(parseNumber(formatAmount(number, locale), locale)).toBe(number);
    }),
    { seed: 1, numRuns: 1500 },
  );
});
