import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  createGovernor,
  getFrameInterval,
  getResolution,
  STILL,
} from '../../../../src/formats/native/scene/quality.ts';

const FAST = { script: 1, wait: 15 };
const feed = (governor, cost, frames) => {
  for (let frame = 0; frame < frames; frame++) governor.record(cost);
  return governor.quality;
};

test('cheap frames keep the best quality, even after one slow frame', () => {
  const governor = createGovernor({ software: false });
  governor.record({ script: 900, wait: 900 });
  expect(feed(governor, FAST, 100)).toMatchObject({ tier: 'high', framesPerSecond: 30 });
});

test.each([
  ['script', { script: 20, wait: 5 }, 15],
  ['drawing', { script: 2, wait: 300 }, 4],
])('slow %s steps down to a still frame', (_, cost, batch) => {
  const governor = createGovernor({ software: false });
  expect(feed(governor, cost, batch).tier).toBe('normal');
  expect(feed(governor, cost, batch)).toMatchObject({ tier: 'low', framesPerSecond: 20 });
  expect(feed(governor, cost, batch)).toBe(STILL);
});

test('software WebGL starts low and never rises', () => {
  expect(feed(createGovernor({ software: true }), FAST, 1000)).toMatchObject({
    tier: 'low',
    framesPerSecond: 20,
  });
});

test('the quality recovers after a busy period, but not to a step that failed twice', () => {
  const governor = createGovernor({ software: false });
  const slow = { script: 20, wait: 5 };
  feed(governor, slow, 15);
  expect(feed(governor, FAST, 300).tier).toBe('high');
  feed(governor, slow, 15);
  expect(feed(governor, FAST, 3000).tier).toBe('normal');
});

test('a stopped scene is tried once more', () => {
  const governor = createGovernor({ software: true });
  const stopAndRetry = () => {
    feed(governor, { script: 200, wait: 5 }, 4);
    governor.retry();
    return governor.quality.framesPerSecond;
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
  const { quality } = createGovernor({ software: true });
  expect([FAST, { script: 10, wait: 40 }].map((cost) => getFrameInterval(quality, cost))).toEqual([50, 100]);
});
