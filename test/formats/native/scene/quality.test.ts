import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  createQualityController,
  getFrameInterval,
  getResolution,
  STILL,
} from '../../../../src/formats/native/scene/quality.ts';

const FAST = { script: 1, wait: 15 };
const feed = (qualityController, cost, frames) => {
  for (let frame = 0; frame < frames; frame++) qualityController.record(cost);
  return qualityController.quality;
};

test('cheap frames keep the best quality, even after one slow frame', () => {
  const qualityController = createQualityController({ software: false });
  qualityController.record({ script: 900, wait: 900 });
  expect(feed(qualityController, FAST, 100)).toMatchObject({ tier: 'high', framesPerSecond: 30 });
});

test.each([
  ['script', { script: 20, wait: 5 }, 15],
  ['drawing', { script: 2, wait: 300 }, 4],
])('slow %s steps down to a still frame', (_, cost, batch) => {
  const qualityController = createQualityController({ software: false });
  expect(feed(qualityController, cost, batch).tier).toBe('normal');
  expect(feed(qualityController, cost, batch)).toMatchObject({ tier: 'low', framesPerSecond: 20 });
  expect(feed(qualityController, cost, batch)).toBe(STILL);
});

test('software WebGL starts low and never rises', () => {
  expect(feed(createQualityController({ software: true }), FAST, 1000)).toMatchObject({
    tier: 'low',
    framesPerSecond: 20,
  });
});

test('the quality recovers after a busy period, but not to a step that failed twice', () => {
  const qualityController = createQualityController({ software: false });
  const slow = { script: 20, wait: 5 };
  feed(qualityController, slow, 15);
  expect(feed(qualityController, FAST, 300).tier).toBe('high');
  feed(qualityController, slow, 15);
  expect(feed(qualityController, FAST, 3000).tier).toBe('normal');
});

test('a stopped scene is tried once more', () => {
  const qualityController = createQualityController({ software: true });
  const stopAndRetry = () => {
    feed(qualityController, { script: 200, wait: 5 }, 4);
    qualityController.retry();
    return qualityController.quality.framesPerSecond;
  };
  expect([stopAndRetry(), stopAndRetry()]).toEqual([20, 0]);
});

test('no screen is drawn with more pixels than the cap', () => {
  const side = fc.integer({ min: 1, max: 8000 });
  fc.assert(
    fc.property(side, side, fc.constantFrom(0.5, 1, 2, 3), (width, height, ratio) => {
      const scale = getResolution(STILL, width, height, ratio);
      expect(scale).toBeLessThanOrEqual(ratio);
      expect(width * height * scale ** 2).toBeLessThanOrEqual(STILL.maxPixels + 1);
    }),
    { seed: 1 },
  );
});

test('at the lowest step, a scene waits for as long as its frame took', () => {
  const { quality } = createQualityController({ software: true });
  expect([FAST, { script: 10, wait: 40 }].map((cost) => getFrameInterval(quality, cost))).toEqual([50, 100]);
});
