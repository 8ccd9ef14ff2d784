import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SWATCHES } from '../../../src/desktop/settings-window/accent-picker.tsx';
import { getContrast, makeReadable, toHex } from '../../../src/desktop/settings-window/colors.ts';
import { readColorPair } from '../../../src/registry/theme.ts';
import { THEME_COLORS } from '../../../src/sdk/theme.ts';

test('contrast is WCAG’s', () => {
  expect(getContrast('#000000', '#ffffff')).toBeCloseTo(21);
  expect(getContrast('#ffffff', '#767676')).toBeCloseTo(4.54, 2);
});

test.each(SWATCHES)('$name is readable as it is', ({ light, dark }) => {
  expect([makeReadable(light, 'light'), makeReadable(dark, 'dark')]).toEqual([light, dark]);
});

test('any colour is made readable on every surface, and behind a button’s text', () => {
  const channel = fc.integer({ min: 0, max: 255 });
  fc.assert(
    fc.property(fc.tuple(channel, channel, channel), fc.constantFrom('light', 'dark'), (channels, mode) => {
      const accent = makeReadable(toHex(channels), mode);
      for (const name of ['card', 'background', 'muted', 'primaryForeground'])
        expect(getContrast(accent, THEME_COLORS[mode][name])).toBeGreaterThanOrEqual(4.5);
    }),
    { seed: 1 },
  );
});

test.each([
  null,
  'red',
  { light: '#112233' },
  { light: '#112233', dark: 'url(/picture)' },
  { light: ['#112233'], dark: '#112233' },
])('the stored colours %j are ignored', (stored) => {
  expect(readColorPair(stored)).toBeUndefined();
});
