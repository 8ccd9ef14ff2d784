import { getNotation, NUMBER_PATTERN, normalizeNumbers, parseNumber } from './numbers.ts';

/** `0.1 + 0.2` is off in the 17th digit, so results are rounded to 15 digits. Safe integers stay exact. */
const roundResult = (value: number) => (Number.isSafeInteger(value) ? value : Number(value.toPrecision(15)));

/**
 * Subtracting nearly equal numbers moves floating-point error into the leading digits, so the result is
 * rounded to the precision of the larger operand.
 */
function add(a: number, b: number): number {
  const decimals = 14 - Math.floor(Math.log10(Math.max(Math.abs(a), Math.abs(b))));
  return decimals >= 0 && decimals <= 100 ? Number((a + b).toFixed(decimals)) : a + b;
}

const OPERATOR_ALIASES: Record<string, string> = { '×': '*', x: '*', '÷': '/', ':': '/', '٪': '%' };
const TOKEN_PATTERN = new RegExp(`${NUMBER_PATTERN.source}|\\S`, 'giu');

function tokenize(expression: string, locale?: string): string[] {
  const tokens = normalizeNumbers(expression, locale).replace(/=$/, '').match(TOKEN_PATTERN) ?? [];
  return tokens.map((token) => OPERATOR_ALIASES[token] ?? token);
}

/** Formats a number so that `evaluate` reads it back exactly. */
export const formatNumber = (value: number, locale?: string): string =>
  String(value).replace('.', getNotation(locale).decimalMark).replace(/^-/, '−');

/** Evaluates an expression with `+ - * / ^ %` and brackets. Its error messages are meant for the user. */
export function evaluate(expression: string, locale?: string): number {
  const tokens = tokenize(expression, locale);
  let position = 0;
  const createSyntaxError = () =>
    new Error(position < tokens.length ? `“${tokens[position]}” is out of place` : 'The sum is not finished');

  function consume(token: string): boolean {
    if (tokens[position] !== token) return false;
    position++;
    return true;
  }

  function parseSum(): number {
    let total = parseProduct();
    while (tokens[position] === '+' || tokens[position] === '-') {
      const sign = tokens[position++] === '+' ? 1 : -1;
      const start = position;
      const term = parseProduct();
      // As on a pocket calculator, 200 + 10% adds a tenth of 200.
      const isPercentage = position === start + 2 && tokens[position - 1] === '%';
      total = add(total, sign * (isPercentage ? total * term : term));
    }
    return total;
  }

  function parseProduct(): number {
    let product = parsePower();
    for (;;) {
      if (consume('*') || tokens[position] === '(') product *= parsePower();
      else if (consume('/')) product = divide(product, parsePower());
      else return product;
    }
  }

  function parsePower(): number {
    if (consume('-')) return -parsePower();
    if (consume('+')) return parsePower();
    let base = parseOperand();
    while (consume('%')) base /= 100;
    return consume('^') ? base ** parsePower() : base;
  }

  function parseOperand(): number {
    if (consume('(')) {
      const inside = parseSum();
      // Brackets that are still open at the end are closed automatically.
      if (!consume(')') && position < tokens.length) throw createSyntaxError();
      return inside;
    }
    const token = tokens[position] ?? '';
    if (!NUMBER_PATTERN.test(token)) throw createSyntaxError();
    position++;
    return parseNumber(token, locale);
  }

  const result = parseSum();
  if (position < tokens.length) throw createSyntaxError();
  if (!Number.isFinite(result))
    throw new Error(Number.isNaN(result) ? 'That has no real answer' : 'That is too large');
  return roundResult(result) || 0;
}

function divide(dividend: number, divisor: number): number {
  if (divisor === 0) throw new Error('Cannot divide by zero');
  return dividend / divisor;
}
