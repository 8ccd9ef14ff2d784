import type { Json } from '../../../common/json.ts';
import type { Theme, WidgetContext } from '../../../sdk/context.ts';

const FONT = '-apple-system, BlinkMacSystemFont, Inter, "Segoe UI", system-ui, sans-serif';

/** Returns the desktop's look under the specification's names. An app has its own fallbacks for the rest. */
function toStyleVariables({ colors }: Theme): Record<string, string> {
  const { card, background, muted, foreground, mutedForeground, border, primary } = colors;
  const variables: Record<string, string> = {
    '--color-background-primary': card,
    '--color-background-secondary': background,
    '--color-background-tertiary': muted,
    '--color-background-inverse': foreground,
    '--color-background-disabled': muted,
    '--color-text-primary': foreground,
    '--color-text-secondary': mutedForeground,
    '--color-text-tertiary': mutedForeground,
    '--color-text-inverse': card,
    '--color-text-disabled': mutedForeground,
    '--color-border-primary': border,
    '--color-border-secondary': border,
    '--color-border-tertiary': muted,
    '--color-ring-primary': primary,
    '--font-sans': FONT,
    '--font-mono': 'ui-monospace, Menlo, Consolas, monospace',
    '--border-radius-sm': '6px',
    '--border-radius-md': '10px',
    '--border-radius-lg': '14px',
  };
  const tones = { info: primary, danger: colors.danger, success: colors.success, warning: colors.warning };
  for (const [tone, color] of Object.entries(tones)) {
    for (const role of ['text', 'border', 'ring']) variables[`--color-${role}-${tone}`] = color;
    variables[`--color-background-${tone}`] = `color-mix(in srgb, ${color} 14%, ${card})`;
  }
  return variables;
}

export function getDisplayMode({ view }: WidgetContext): 'inline' | 'fullscreen' {
  return view === 'fullscreen' ? 'fullscreen' : 'inline';
}

/** Returns the part of an app's context that can change while it runs. */
export function getAppearance(ctx: WidgetContext, frame: HTMLElement): Record<string, Json> {
  const theme = ctx.theme.get();
  return {
    theme: theme.mode,
    styles: { variables: toStyleVariables(theme) },
    containerDimensions: { width: frame.clientWidth, height: frame.clientHeight },
  };
}

export function getEnvironment(ctx: WidgetContext): Record<string, Json> {
  return {
    displayMode: getDisplayMode(ctx),
    availableDisplayModes: ['inline', 'fullscreen'],
    locale: navigator.language,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    userAgent: `Deskshop/${DESKSHOP_VERSION}`,
    platform: 'web',
    deviceCapabilities: { touch: navigator.maxTouchPoints > 0, hover: matchMedia('(hover: hover)').matches },
  };
}
