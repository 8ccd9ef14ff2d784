import type { Harness } from './harness.ts';

export interface Figure {
  what: string;
  value: number;
  unit: string;
  baseline?: { what: string; value: number };
  /** A multiple of the baseline at most or at least, or a maximum in the figure's own unit. */
  budget?: { times: number } | { atLeastTimes: number } | { max: number };
}

export type Bench = (harness: Harness) => Promise<Figure[]>;

type CheckedFigure = Figure & { ratio?: number; holds?: boolean };

export function median(samples: number[]): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

/** Returns the sample that `share` of all samples do not exceed. */
export function percentile(samples: number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1] ?? Number.NaN;
}

export async function timeMs(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const formatCount = (count: number): string => count.toLocaleString('en');

/** Alternates between two measurements, so that load on the machine slows both. A warm-up round is dropped. */
export async function sampleAlternately<Sample>(
  runs: number,
  subject: () => Promise<Sample>,
  baseline: () => Promise<Sample>,
): Promise<[subject: Sample[], baseline: Sample[]]> {
  const samples: [Sample[], Sample[]] = [[], []];
  for (let round = 0; round <= runs; round++) {
    samples[0].push(await subject());
    samples[1].push(await baseline());
  }
  return [samples[0].slice(1), samples[1].slice(1)];
}

export function checkBudget(figure: Figure): CheckedFigure {
  const { value, baseline, budget } = figure;
  const ratio = baseline?.value ? value / baseline.value : undefined;
  if (!budget) return { ...figure, ratio };
  if ('max' in budget) return { ...figure, ratio, holds: value <= budget.max };
  if (ratio === undefined) return figure;
  return {
    ...figure,
    ratio,
    holds: 'times' in budget ? ratio <= budget.times : ratio >= budget.atLeastTimes,
  };
}

/** Formats a Markdown table, padded so that it also reads well in a terminal. */
export function formatTable(figures: CheckedFigure[]): string {
  const formatAmount = (value: number, unit: string): string =>
    `${value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 2 : value < 100 ? 1 : 0 })} ${unit}`.trim();
  function formatBudget(budget: NonNullable<Figure['budget']>, unit: string): string {
    if ('max' in budget) return formatAmount(budget.max, unit);
    return 'times' in budget ? `${budget.times}×` : `at least ${budget.atLeastTimes}×`;
  }
  const head = ['What', 'Median', 'Baseline', 'Ratio', 'Budget', 'Holds'];
  const rows = figures.map(({ what, value, unit, baseline, ratio, budget, holds }) => [
    what,
    formatAmount(value, unit),
    baseline ? `${formatAmount(baseline.value, unit)}: ${baseline.what}` : '',
    ratio === undefined ? '' : `${ratio.toFixed(2)}×`,
    budget ? formatBudget(budget, unit) : '',
    holds === undefined ? '' : holds ? 'yes' : 'NO',
  ]);
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column]?.length ?? 0)));
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}
