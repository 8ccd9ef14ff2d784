import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { CustomTheme } from '../../registry/types.ts';
import { THEME_COLORS } from '../../sdk/theme.ts';
import { getContrast, mix, toHex } from '../settings-window/colors.ts';

const MIN_CONTRAST = 4.5;
const STEPS = 20;

/** Turns any CSS colour into `#rrggbb`, over `backdrop` if it is translucent. One that is unknown gives the backdrop. */
function paintColor(color: string, backdrop: string): string {
  const context = document.createElement('canvas').getContext('2d');
  if (/^#[\da-f]{6}$/i.test(color) || !context) return context ? color.toLowerCase() : backdrop;
  for (const fill of [backdrop, color]) {
    context.fillStyle = fill;
    context.fillRect(0, 0, 1, 1);
  }
  const [red = 0, green = 0, blue = 0] = context.getImageData(0, 0, 1, 1).data;
  return toHex([red, green, blue]);
}

/**
 * Works out the desktop's variables from a theme's colours. Text that would be hard to read is moved towards black or
 * white, so that no theme can hide a consent sheet or the switch that turns it off.
 */
export function createCustomTheme(
  { name, definition: { colors, fonts } }: Pick<ExtensionOf<'theme'>, 'name' | 'definition'>,
  toColor = paintColor,
): CustomTheme {
  const wantedCard = toColor(colors.bgSecondary, toColor(colors.bgPrimary, '#ffffff'));
  const mode = getContrast(wantedCard, '#ffffff') > getContrast(wantedCard, '#000000') ? 'dark' : 'light';
  const [ink, paper] = mode === 'dark' ? ['#ffffff', '#000000'] : ['#000000', '#ffffff'];
  const shift = (color: string, towards: string, against: string[], contrast = MIN_CONTRAST): string =>
    Array.from({ length: STEPS }, (_, step) => mix(color, towards, step / STEPS)).find((shade) =>
      against.every((other) => getContrast(shade, other) >= contrast),
    ) ?? towards;
  const toSurface = (color: string): string => shift(color, paper, [ink], 8);
  const card = toSurface(wantedCard);
  const background = toSurface(toColor(colors.bgPrimary, card));
  const muted = toSurface(colors.bgTertiary ? toColor(colors.bgTertiary, card) : mix(card, ink, 0.08));
  const toText = (color: string): string => shift(toColor(color, card), ink, [card, background, muted]);
  const foreground = toText(colors.textPrimary);
  const primary = toText(colors.accent);
  const defaults = THEME_COLORS[mode];
  const tint = (share: number): string => mix(background, primary, share);
  const variables = {
    background,
    foreground,
    card,
    'card-foreground': foreground,
    muted,
    'muted-foreground': toText(colors.textSecondary),
    border: colors.border ? toColor(colors.border, card) : mix(card, foreground, 0.16),
    primary,
    'primary-foreground': card,
    'accent-light': primary,
    success: toText(colors.success ?? defaults.success),
    warning: toText(colors.warning ?? defaults.warning),
    danger: toText(colors.error ?? colors.danger ?? defaults.danger),
    glass: `${card}b8`,
    sky: `${background}, ${tint(0.08)} 42%, ${tint(0.18)} 74%`,
    'glow-color': `${primary}30`,
    'hill-far': `${tint(0.22)} 45%, ${tint(0.34)}`,
    'hill-right': `${tint(0.12)} 30%, ${tint(0.25)}`,
    'hill-near': `${tint(0.04)}, ${tint(0.15)}`,
    ...(fonts?.body && { font: `${fonts.body}, system-ui, sans-serif` }),
    ...(fonts?.display && { 'font-display': `${fonts.display}, system-ui, sans-serif` }),
    ...(fonts?.mono && { 'font-mono': `${fonts.mono}, monospace` }),
  };
  return {
    name,
    mode,
    style: Object.entries(variables)
      .map(([key, value]) => `--ds-${key}:${value};`)
      .join(''),
  };
}
