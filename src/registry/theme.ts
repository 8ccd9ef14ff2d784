import { computed, signal } from '@preact/signals';
import type { Prefs } from '../store/types.ts';
import type { Registry, ThemeChoice } from './types.ts';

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
  return {
    choice,
    mode: computed(() => (choice.value !== 'system' ? choice.value : systemIsDark.value ? 'dark' : 'light')),
    set: (to) => prefs.set('theme', to),
  };
}
