import type { CodeManifest } from '../../bundle/bundle.ts';
import type { Appearance } from '../../sandbox/protocol.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import { THEME_COLORS, type ThemeMode, themeVariables } from '../../sdk/theme.ts';

const PADDING: Partial<Record<WidgetContext['view'], number>> = { card: 16, fullscreen: 24, settings: 16 };

/** A widget that is not `themed` was designed for ODD: white text on a dark card, with light controls. */
export function getAppearance(
  manifest: CodeManifest,
  kind: WidgetContext['view'],
  mode: ThemeMode,
): Appearance & { scheme: ThemeMode } {
  const themed = manifest.type === 'widget' && manifest.themed;
  const scheme = themed ? mode : 'light';
  const declarations = {
    ...themeVariables(mode),
    '--ds-ink': themed ? THEME_COLORS[mode].cardForeground : '#fff',
    '--ds-padding': `${PADDING[kind] ?? 0}px`,
    'color-scheme': scheme,
  };
  return {
    scheme,
    theme: { mode, colors: THEME_COLORS[mode] },
    css: Object.entries(declarations)
      .map((pair) => pair.join(':'))
      .join(';'),
  };
}
