import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { THEME_COLORS } from '../../src/sdk/theme.ts';
import { toThemeVariables } from '../../src/ui/theme-variables.ts';

const [light, dark] = readFileSync(new URL('../../src/ui/tokens.css', import.meta.url), 'utf8').split('}');

test.each([
  ['light', light],
  ['dark', dark],
])('the desktop and its widgets have the same %s colours', (mode, rule) => {
  const declared = Object.fromEntries(
    [...rule.matchAll(/(--ds-[a-z-]+): (?:var\(--ds-accent-\w+, )?(#\w+)\)?;/g)].map((match) =>
      match.slice(1),
    ),
  );
  expect(declared).toMatchObject(toThemeVariables(THEME_COLORS[mode]));
});
