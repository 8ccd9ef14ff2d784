import type { CodeManifest } from '../../bundle/bundle.ts';
import { isPagePath } from '../../bundle/paths.ts';
import { isNativeFormat } from '../../formats/list.ts';
import type { Appearance } from '../../sandbox/protocol.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import { THEME_COLORS, type ThemeColors, type ThemeMode } from '../../sdk/theme.ts';
import { toThemeVariables, toVariableName } from '../../ui/theme-variables.ts';
import type { Registry } from '../types.ts';

const PADDING: Partial<Record<WidgetContext['view'], number>> = { card: 16, fullscreen: 24, settings: 16 };

const isThemed = (manifest: CodeManifest): boolean => manifest.type === 'widget' && manifest.themed;

export function getScheme(manifest: CodeManifest, mode: ThemeMode): ThemeMode {
  return isThemed(manifest) ? mode : 'light';
}

/** An ordinary page expects white behind it. Other hosts' widgets are pages too, but expect their host's card. */
export function getBackground(
  manifest: CodeManifest,
  kind: WidgetContext['view'],
  entry: string,
): string | undefined {
  const isPlainPage = isNativeFormat(manifest.format) && isPagePath(entry) && !isThemed(manifest);
  return kind === 'window' || isPlainPage ? '#fff' : undefined;
}

/** Returns the colours that widgets get. Reactive. */
export function getThemeColors({ mode, accent, custom }: Registry['theme']): ThemeColors {
  const defaults = THEME_COLORS[mode.value];
  const style = custom.value?.style ?? '';
  const overrides = Object.keys(defaults).flatMap((name) => {
    const color = style.match(`${toVariableName(name)}:(#\\w{6});`)?.[1];
    return color ? [[name, color]] : [];
  });
  return {
    ...defaults,
    primary: accent.value?.[mode.value] ?? defaults.primary,
    ...Object.fromEntries(overrides),
  };
}

/** A widget that is not `themed` was designed for ODD: white text on a dark card, with light controls. */
export function getAppearance(
  manifest: CodeManifest,
  kind: WidgetContext['view'],
  mode: ThemeMode,
  direction: string,
  colors: ThemeColors,
): Appearance & { scheme: ThemeMode } {
  const themed = isThemed(manifest);
  const scheme = getScheme(manifest, mode);
  const declarations = {
    ...toThemeVariables(colors),
    '--ds-ink': themed ? colors.cardForeground : '#fff',
    '--ds-padding': `${PADDING[kind] ?? 0}px`,
    'color-scheme': scheme,
  };
  return {
    scheme,
    direction: direction === 'rtl' ? 'rtl' : 'ltr',
    theme: { mode, colors },
    css: Object.entries(declarations)
      .map((pair) => pair.join(':'))
      .join(';'),
  };
}
