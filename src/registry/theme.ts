import { computed, signal } from '@preact/signals';
import type { ThemeMode } from '../sdk/theme.ts';
import type { Prefs } from '../store/types.ts';
import type { CustomTheme, Registry, ThemeChoice } from './types.ts';

/** The user's choice overrides `initial`, which comes from the embedding page. */
export function createTheme(prefs: Prefs, initial: ThemeChoice, abortSignal: AbortSignal): Registry['theme'] {
  const query = matchMedia('(prefers-color-scheme: dark)');
  const systemIsDark = signal(query.matches);
  const onSystemChange = (): void => {
    systemIsDark.value = query.matches;
  };
  query.addEventListener('change', onSystemChange, { signal: abortSignal });
  const choice = computed((): ThemeChoice => {
    const stored = prefs.get('theme');
    return stored === 'light' || stored === 'dark' || stored === 'system' ? stored : initial;
  });
  const custom = computed((): CustomTheme | undefined => {
    const stored = Object(prefs.get('customTheme'));
    // With no brackets, a value cannot load anything.
    return /^(--ds-[\w-]+:[^;()\\]+;)+$/.test(stored.style) ? stored : undefined;
  });
  return {
    choice,
    custom,
    mode: computed(() => {
      const wanted = custom.value?.mode ?? choice.value;
      return wanted === 'dark' || (wanted === 'system' && systemIsDark.value) ? 'dark' : 'light';
    }),
    accent: computed(() => readColorPair(prefs.get('accent'))),
    set: (to) => prefs.set('theme', to),
  };
}

/** Returns the `light` and `dark` colours of a stored value, if both are `#rrggbb`. Nothing else may reach CSS. */
export function readColorPair(value: unknown): Record<ThemeMode, string> | undefined {
  const { light, dark } = Object(value);
  const isColor = (color: unknown): boolean => typeof color === 'string' && /^#[\da-f]{6}$/.test(color);
  return isColor(light) && isColor(dark) ? { light, dark } : undefined;
}

/** Returns the style that gives `.ds-root` the user's accent or custom theme. Reactive. */
export function getThemeStyle({
  accent,
  custom,
}: Registry['theme']): string | Record<string, string | undefined> {
  return (
    custom.value?.style ?? {
      '--ds-accent-light': accent.value?.light,
      '--ds-accent-dark': accent.value?.dark,
    }
  );
}
