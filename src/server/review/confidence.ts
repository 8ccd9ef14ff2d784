import type { Confidence, Experiment } from '../../protocol/review.ts';

const MIN_SAMPLES = 3;
/** Stands for infinity, which JSON lacks. */
const MAX_CONFIDENCE = 9999;
/** A smaller deviation is only the rounding of floating-point numbers. */
const MIN_MAD = 1e-9;

type Sample = Pick<Experiment, 'verdict' | 'score' | 'score_before'>;

function findMedian(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  const middle = sorted.slice(Math.ceil(sorted.length / 2) - 1, Math.floor(sorted.length / 2) + 1);
  return middle.reduce((sum, value) => sum + value) / middle.length;
}

/**
 * Returns how far the best kept score is above the baseline, in median absolute deviations of all scores. The
 * baseline is what the asset scored before the oldest experiment. `experiments` are newest first.
 */
export function computeConfidence(experiments: Sample[]): Confidence['confidence'] {
  const samples = experiments.flatMap(({ verdict, score, score_before }) =>
    verdict === 'crash' || score === undefined ? [] : { verdict, score, baseline: score_before ?? score },
  );
  const sampleSize = samples.length;
  const baseline = samples.at(-1)?.baseline;
  if (baseline === undefined || sampleSize < MIN_SAMPLES) {
    const reason = `It takes ${MIN_SAMPLES} scored experiments, and this domain has ${sampleSize}.`;
    return { confidence: null, sampleSize, mad: null, reason };
  }
  const scores = samples.map(({ score }) => score);
  const median = findMedian(scores);
  const mad = findMedian(scores.map((score) => Math.abs(score - median)));
  if (mad < MIN_MAD) return { confidence: MAX_CONFIDENCE, sampleSize, mad: 0 };
  const best = Math.max(
    baseline,
    ...samples.filter(({ verdict }) => verdict === 'keep').map(({ score }) => score),
  );
  const confidence = Math.min(MAX_CONFIDENCE, Number(((best - baseline) / mad).toFixed(2)));
  return { confidence, sampleSize, mad: Number(mad.toPrecision(4)) };
}

/** Counts the discards since the last keep. A crash says nothing about the asset, so it is passed over. */
export function countDiscards(experiments: Sample[]): number {
  const verdicts = experiments.map(({ verdict }) => verdict).filter((verdict) => verdict !== 'crash');
  return verdicts.includes('keep') ? verdicts.indexOf('keep') : verdicts.length;
}
