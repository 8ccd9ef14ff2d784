/** A model's turn often costs less than a cent, so a small amount has more digits. */
export function formatDollars(amount: number): string {
  const maximumFractionDigits = amount < 0.1 ? 4 : 2;
  return amount.toLocaleString(undefined, { style: 'currency', currency: 'USD', maximumFractionDigits });
}
