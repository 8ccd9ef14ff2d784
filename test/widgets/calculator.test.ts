// @vitest-environment happy-dom
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate } from '../../catalog-sources/widgets/calculator/evaluate.ts';
import '../../catalog-sources/widgets/calculator/widget.ts';
import { newData, start, startPlain } from './host.ts';

it.each([
  ['2 + 3 × 4', 14],
  ['8 ÷ 4 ÷ 2', 1],
  ['2(3 + 4', 14],
  ['-2^2', -4],
  ['2^3^2', 512],
  ['2^-1', 0.5],
  ['0.1 + 0.2', 0.3],
  ['0.1 + 0.2 − 0.3', 0],
  ['100.1 - 100', 0.1],
  ['1 / 3 * 3', 1],
  ['200 + 10%', 220],
  ['200 × 10%', 20],
  ['1,250 * 2', 2500],
  ['1e+21 / 1e3', 1e18],
  ['9007199254740990 + 1', 9007199254740991],
])('works out %s', (sum, result) => expect(evaluate(sum)).toBe(result));

it('reads a decimal comma where that is the custom', () => expect(evaluate('1,250 * 2', ',')).toBe(2.5));

it.each([
  ['1 / 0', 'Cannot divide by zero'],
  ['2 +', 'The sum is not finished'],
  ['1.2.3', '“1.2.3” is out of place'],
  ['2)', '“)” is out of place'],
  ['alert(1)', '“a” is out of place'],
  ['(-1)^0.5', 'no real answer'],
  ['9^999', 'too large'],
])('says what is wrong with %s', (sum, message) => expect(() => evaluate(sum)).toThrow(message));

it('adds amounts of money exactly', () => {
  const cents = fc.array(fc.integer({ min: -1e9, max: 1e9 }), { minLength: 1 });
  const isExact = (amounts) =>
    evaluate(amounts.map((amount) => amount / 100).join('+')) === amounts.reduce((a, b) => a + b) / 100;
  fc.assert(fc.property(cents, isExact), { seed: 1 });
});

it('carries on from an answer or starts afresh, and keeps its display, on the plain ctx', () => {
  const data = newData();
  const calculator = startPlain('calculator', data);
  const keys = (...names) => {
    for (const name of names) calculator.click(name);
    return calculator.find('Sum').value;
  };
  expect(keys('Bracket', '1', 'Multiply', 'Add', '2', 'Bracket', 'Multiply', '4', '5', 'Delete')).toBe(
    '(1+2)×4',
  );
  expect(calculator.text('output')).toBe('= 12');
  expect(keys('Equals', 'Subtract', '2', '0', 'Equals')).toBe('−8');
  expect(keys('7')).toBe('7');
  expect(keys('Divide', '0', 'Equals')).toBe('7÷0');
  expect(calculator.text('output')).toBe('Cannot divide by zero');
  expect(startPlain('calculator', data).find('Sum').value).toBe('7÷0');
});

it('squares a negative answer as a whole', () => {
  const calculator = start('calculator');
  calculator.fire('input:number', -3);
  calculator.press('Sum', '^');
  calculator.type('Sum', `${calculator.find('Sum').value}^2`);
  calculator.press('Sum', 'Enter');
  expect(calculator.sent('result')).toEqual([9]);
});

it('answers the palette', () => {
  expect(start('calculator').fire('command:calculate', { sum: '6*7' })).toBe('6*7 = 42');
});
