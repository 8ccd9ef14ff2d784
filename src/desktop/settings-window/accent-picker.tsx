import type { JSX } from 'preact';
import type { Registry } from '../../registry/types.ts';
import { THEME_COLORS } from '../../sdk/theme.ts';
import { Choice } from './choice.tsx';
import { makeReadable } from './colors.ts';

const DEFAULT_SWATCH = { name: 'Indigo', light: THEME_COLORS.light.primary, dark: THEME_COLORS.dark.primary };

export const SWATCHES = [
  DEFAULT_SWATCH,
  { name: 'Blue', light: '#075cc8', dark: '#6db3ff' },
  { name: 'Teal', light: '#066c74', dark: '#4fd1d0' },
  { name: 'Green', light: '#166f36', dark: '#68d391' },
  { name: 'Orange', light: '#a84300', dark: '#ffa65c' },
  { name: 'Red', light: '#b8202e', dark: '#ff8a8a' },
  { name: 'Pink', light: '#b31b70', dark: '#ff8ac6' },
  { name: 'Purple', light: '#8230c9', dark: '#cd9bff' },
  { name: 'Graphite', light: '#4b4f5c', dark: '#b9bdca' },
];

export function AccentPicker({ registry: { prefs, theme } }: { registry: Registry }): JSX.Element {
  const mode = theme.mode.value;
  const accent = theme.accent.value ?? DEFAULT_SWATCH;
  const chosen = SWATCHES.find(({ light, dark }) => light === accent.light && dark === accent.dark);
  const { custom } = Object(prefs.get('accent'));

  function chooseCustom(color: string): void {
    prefs.set('accent', {
      light: makeReadable(color, 'light'),
      dark: makeReadable(color, 'dark'),
      custom: color,
    });
  }

  return (
    <fieldset>
      <legend>Accent colour</legend>
      <div class="ds-swatches">
        {SWATCHES.map((swatch) => (
          <Choice
            key={swatch.name}
            group="accent"
            label={swatch.name}
            checked={swatch === chosen}
            onChoose={() =>
              prefs.set(
                'accent',
                swatch === DEFAULT_SWATCH ? undefined : { light: swatch.light, dark: swatch.dark },
              )
            }
          >
            <span style={{ background: swatch[mode] }} />
          </Choice>
        ))}
        <label
          class="ds-choice ds-swatch-custom"
          title="Your own colour"
          data-chosen={chosen ? undefined : ''}
        >
          <input
            type="color"
            aria-label="Your own colour"
            value={typeof custom === 'string' ? custom : accent.light}
            onInput={(event) => chooseCustom(event.currentTarget.value)}
          />
          <span class="ds-choice-picture">{!chosen && <span style={{ background: accent[mode] }} />}</span>
        </label>
      </div>
      <p>{chosen?.name ?? 'Your own colour, made darker or lighter where text would be hard to read.'}</p>
    </fieldset>
  );
}
