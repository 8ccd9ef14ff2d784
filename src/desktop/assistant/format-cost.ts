import type { Totals } from '../../protocol/assistant-model.ts';
import { formatDollars } from '../../ui/format-dollars.ts';

/** Gives dollars where the price is known, and else tokens. */
export function formatCost({ cost_usd, input_tokens, output_tokens }: Omit<Totals, 'turns'>): string {
  if (cost_usd === null) return `${(input_tokens + output_tokens).toLocaleString()} tokens`;
  return formatDollars(cost_usd);
}
