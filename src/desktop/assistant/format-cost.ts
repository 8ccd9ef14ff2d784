import type { Totals } from '../../protocol/assistant-model.ts';

/** Gives dollars where the price is known, and else tokens. */
export function formatCost({ cost_usd, input_tokens, output_tokens }: Omit<Totals, 'turns'>): string {
  if (cost_usd === null) return `${(input_tokens + output_tokens).toLocaleString()} tokens`;
  const maximumFractionDigits = cost_usd < 0.1 ? 4 : 2;
  return cost_usd.toLocaleString(undefined, { style: 'currency', currency: 'USD', maximumFractionDigits });
}
