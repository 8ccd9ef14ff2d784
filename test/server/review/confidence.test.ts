import fc from 'fast-check';
import { expect, test } from 'vitest';
import { computeConfidence, countDiscards } from '../../../src/server/review/confidence.ts';

const OPTIONS = { seed: 19, numRuns: 300 };
const score = fc.integer({ min: 0, max: 100 }).map((value) => value / 100);
const samples = fc.array(
  fc.record({ verdict: fc.constantFrom('keep', 'discard'), score, score_before: score }),
  { minLength: 3 },
);

test('confidence is the kept gain over the baseline, in median absolute deviations', () => {
  const experiments = [
    { verdict: 'discard', score: 0.9 },
    { verdict: 'crash' },
    { verdict: 'keep', score: 0.8 },
    { verdict: 'keep', score: 0.6 },
    { verdict: 'discard', score: 0.4, score_before: 0.5 },
  ];
  // The median is 0.7, and the deviations are 0.1, 0.1, 0.2 and 0.3.
  expect(computeConfidence(experiments)).toEqual({ confidence: 2, sampleSize: 4, mad: 0.15 });
  expect(computeConfidence(experiments.slice(0, 3))).toEqual({
    confidence: null,
    sampleSize: 2,
    mad: null,
    reason: expect.stringContaining('has 2'),
  });
  expect([0, 1, 4, 5].map((start) => countDiscards(experiments.slice(start)))).toEqual([1, 0, 1, 0]);
});

test('it is finite, is 9999 only without deviation, and ignores the unit, crashes and the order after the first', () => {
  fc.assert(
    fc.property(samples, (experiments) => {
      const result = computeConfidence(experiments);
      expect(result.confidence >= 0 && result.confidence <= 9999).toBe(true);
      expect(result.confidence === 9999).toBe(result.mad === 0);
      const reordered = [
        { verdict: 'crash', score: 50 },
        ...experiments.slice(0, -1).reverse(),
        experiments.at(-1),
      ];
      expect(computeConfidence(reordered)).toEqual(result);
      const scaled = experiments.map((each) => ({
        ...each,
        score: each.score * 10 + 3,
        score_before: each.score_before * 10 + 3,
      }));
      expect(computeConfidence(scaled).confidence).toBeCloseTo(result.confidence, 1);
    }),
    OPTIONS,
  );
});

test('scores that are all alike give 9999, and with nothing kept there is no gain', () => {
  fc.assert(
    fc.property(samples, score, (experiments, same) => {
      expect(computeConfidence(experiments.map((each) => ({ ...each, score: same }))).confidence).toBe(9999);
      const { confidence, mad } = computeConfidence(
        experiments.map((each) => ({ ...each, verdict: 'discard' })),
      );
      expect(confidence).toBe(mad === 0 ? 9999 : 0);
    }),
    OPTIONS,
  );
});
