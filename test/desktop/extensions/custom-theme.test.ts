import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createCustomTheme } from '../../../src/desktop/extensions/custom-theme.ts';
import { getContrast, toHex } from '../../../src/desktop/settings-window/colors.ts';

function create(colors, fonts?) {
  const { mode, style } = createCustomTheme(
    { name: 'test', definition: { colors, fonts } },
    (color) => color,
  );
  return {
    mode,
    ...Object.fromEntries([...style.matchAll(/--ds-([\w-]+):([^;]+);/g)].map((match) => match.slice(1))),
  };
}

test('colours that can be read are kept as they are', () => {
  const colors = {
    bgPrimary: '#10201c',
    bgSecondary: '#19302a',
    textPrimary: '#eaf5f0',
    textSecondary: '#a3bfb5',
    accent: '#5fd3a5',
  };
  expect(create(colors, { body: 'Georgia' })).toMatchObject({
    mode: 'dark',
    background: '#10201c',
    card: '#19302a',
    foreground: '#eaf5f0',
    'muted-foreground': '#a3bfb5',
    primary: '#5fd3a5',
    font: 'Georgia, system-ui, sans-serif',
  });
});

test('no theme makes text unreadable', () => {
  const channel = fc.integer({ min: 0, max: 255 });
  const color = fc.tuple(channel, channel, channel).map(toHex);
  const keys = ['bgPrimary', 'bgSecondary', 'bgTertiary', 'textPrimary', 'textSecondary', 'accent', 'error'];
  fc.assert(
    fc.property(fc.record(Object.fromEntries(keys.map((key) => [key, color]))), (colors) => {
      const theme = create(colors);
      for (const text of ['foreground', 'muted-foreground', 'primary', 'danger', 'warning', 'success'])
        for (const surface of ['background', 'card', 'muted'])
          expect(getContrast(theme[text], theme[surface])).toBeGreaterThanOrEqual(4.5);
    }),
    { seed: 1, numRuns: 100 },
  );
});
