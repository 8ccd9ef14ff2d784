import { THEME_COLORS, type ThemeMode } from '../../sdk/theme.ts';

type Rgb = [red: number, green: number, blue: number];

/** WCAG asks 4.5 for text. The rest allows for the browser's rounding. */
const MIN_CONTRAST = 4.6;
/** How much of the accent `--ds-primary-soft` has. */
const SOFT_SHARE = 0.12;
const STEPS = 100;

/** Returns the shade of `color` nearest to it that is readable as text, and behind a button's text, in a theme. */
export function makeReadable(color: string, mode: ThemeMode): string {
  const { card, background, muted, primaryForeground } = THEME_COLORS[mode];
  const extreme = mode === 'light' ? '#000000' : '#ffffff';
  for (let step = 0; step < STEPS; step++) {
    const shade = mix(color, extreme, step / STEPS);
    const tinted = [card, background].map((surface) => mix(surface, shade, SOFT_SHARE));
    const neighbours = [muted, primaryForeground, ...tinted];
    if (neighbours.every((other) => getContrast(shade, other) >= MIN_CONTRAST)) return shade;
  }
  return extreme;
}

/** Returns WCAG's contrast ratio, from 1 to 21. */
export function getContrast(first: string, second: string): number {
  const [a, b] = [getLuminance(first) + 0.05, getLuminance(second) + 0.05];
  return Math.max(a / b, b / a);
}

export function toHex(channels: Rgb): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}

function toRgb(hex: string): Rgb {
  return [1, 3, 5].map((start) => Number.parseInt(hex.slice(start, start + 2), 16)) as Rgb;
}

export function mix(from: string, to: string, share: number): string {
  const target = toRgb(to);
  return toHex(
    toRgb(from).map((channel, index) => channel + ((target[index] ?? 0) - channel) * share) as Rgb,
  );
}

function getLuminance(hex: string): number {
  const [red, green, blue] = toRgb(hex).map((channel) => {
    const value = channel / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  }) as Rgb;
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
