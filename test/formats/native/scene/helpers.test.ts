import { expect, test } from 'vitest';
import { helpers } from '../../../../src/formats/native/scene/helpers.ts';

test.each([
  [5, 'dawn', 0],
  [12, 'day', 0.5],
  [17, 'dusk', 0],
  [20, 'night', 0],
  [2, 'night', 6 / 9],
])("%i o'clock is %s", (hour, tod, phase) => {
  expect(helpers.computeTod(new Date(2030, 0, 1, hour))).toEqual({ tod, phase });
});

test.each([
  [1, 2, 'newYear'],
  [1, 3, 'winter'],
  [3, 1, 'spring'],
  [8, 31, 'summer'],
  [10, 31, 'halloween'],
  [11, 1, 'autumn'],
  [12, 1, 'winter'],
])('month %i, day %i is %s', (month, day, season) => {
  expect(helpers.computeSeason(new Date(2030, month - 1, day))).toBe(season);
});

test('colours mix channel by channel', () => {
  expect(helpers.lerpColor(0xff0010, 0x00ff30, 0.5)).toBe(0x808020);
});

test('a gradient is bands from the top colour to the bottom one', () => {
  const bands = [];
  const graphics = {
    clear: () => bands.splice(0),
    rect: (_, y) => ({ fill: (color) => bands.push([y, color]) }),
  };
  helpers.paintVGradient(graphics, 10, 90, 0, 0xff, 9);
  helpers.paintVGradient(graphics, 10, 90, 0, 0x20, 3);
  expect(bands).toEqual([
    [0, 0],
    [30, 0x10],
    [60, 0x20],
  ]);
});
