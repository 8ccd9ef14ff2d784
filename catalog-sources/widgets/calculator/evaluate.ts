/** `0.1 + 0.2` is off in the 17th digit, so results keep 15. Whole numbers that are exact stay so. */
const tidy = (value: number) => (Number.isSafeInteger(value) ? value : Number(value.toPrecision(15)));

/** Subtracting near-equal numbers lifts that noise into the leading digits, so a sum is rounded by its terms. */
function add(a: number, b: number): number {
  const decimals = 14 - Math.floor(Math.log10(Math.max(Math.abs(a), Math.abs(b))));
  return decimals >= 0 && decimals <= 100 ? Number((a + b).toFixed(decimals)) : a + b;
}

const SIGNS: Record<string, string> = { '×': '*', x: '*', '÷': '/', ':': '/', '−': '-' };

/** Where the decimal mark is a comma, a point is taken as one too. Elsewhere commas group thousands. */
function tokensOf(sum: string, decimalMark: string): string[] {
  const text = decimalMark === ',' ? sum.replaceAll(',', '.') : sum.replace(/(?<=\d),(?=\d{3}(?!\d))/g, '');
  return (text.match(/[\d.]+(?:e[+-]?\d+)?|\S/gi) ?? []).map((token) => SIGNS[token] ?? token);
}

/** Works out a sum with `+ - * / ^ %` and brackets. Throws an error that is fit to show. */
export function evaluate(sum: string, decimalMark = '.'): number {
  const tokens = tokensOf(sum, decimalMark);
  let at = 0;
  const take = (token: string) => tokens[at] === token && ++at > 0;
  const unexpected = () =>
    new Error(at < tokens.length ? `“${tokens[at]}” is out of place` : 'The sum is not finished');

  function terms(): number {
    let total = factors();
    while (tokens[at] === '+' || tokens[at] === '-') {
      const sign = tokens[at++] === '+' ? 1 : -1;
      const start = at;
      const term = factors();
      // As on a pocket calculator, 200 + 10% adds a tenth of 200.
      const isShare = at === start + 2 && tokens[at - 1] === '%';
      total = add(total, sign * (isShare ? total * term : term));
    }
    return total;
  }

  function factors(): number {
    let product = signed();
    for (;;) {
      if (take('*') || tokens[at] === '(') product *= signed();
      else if (take('/')) product = divide(product, signed());
      else return product;
    }
  }

  function signed(): number {
    if (take('-')) return -signed();
    if (take('+')) return signed();
    let base = operand();
    while (take('%')) base /= 100;
    return take('^') ? base ** signed() : base;
  }

  function operand(): number {
    if (take('(')) {
      const inside = terms();
      // Brackets that are still open at the end close by themselves.
      if (!take(')') && at < tokens.length) throw unexpected();
      return inside;
    }
    if (Number.isNaN(Number(tokens[at]))) throw unexpected();
    return Number(tokens[at++]);
  }

  const result = terms();
  if (at < tokens.length) throw unexpected();
  if (!Number.isFinite(result))
    throw new Error(Number.isNaN(result) ? 'That has no real answer' : 'That is too large');
  return tidy(result) || 0;
}

function divide(dividend: number, divisor: number): number {
  if (divisor === 0) throw new Error('Cannot divide by zero');
  return dividend / divisor;
}
