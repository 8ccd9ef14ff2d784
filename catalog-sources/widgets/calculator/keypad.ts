const ROWS = [
  ['AC', '⌫', '%', '÷'],
  ['7', '8', '9', '×'],
  ['4', '5', '6', '−'],
  ['1', '2', '3', '+'],
  ['( )', '0', '.', '='],
];

const NAMES: Record<string, string> = {
  AC: 'AC, clear all',
  '⌫': 'Delete',
  '%': 'Percent',
  '÷': 'Divide',
  '×': 'Multiply',
  '−': 'Subtract',
  '+': 'Add',
  '( )': 'Bracket',
  '.': 'Decimal mark',
  '=': 'Equals',
};

/** The keys are no tab stops, because the keyboard types straight into the display. */
export function keypadMarkup(decimalMark: string): string {
  const button = (key: string) =>
    `<button type="button" tabindex="-1" value="${key}" aria-label="${NAMES[key] ?? key}">${key === '.' ? decimalMark : key}</button>`;
  return ROWS.flat().map(button).join('');
}

/** The sum after a key other than Equals is pressed at its end. */
export function press(sum: string, key: string): string {
  if (key === 'AC') return '';
  if (key === '⌫') return sum.slice(0, -1);
  if (key === '( )') {
    const open = sum.split('(').length > sum.split(')').length;
    return sum + (open && /[\d)%]$/.test(sum) ? ')' : '(');
  }
  // A second operator replaces the first, but a minus may follow one, as a sign.
  return '÷×+'.includes(key) ? (sum.replace(/[÷×+−]+$/, '') || '0') + key : sum + key;
}
