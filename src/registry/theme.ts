import { computed, signal } from '@preact/signals';
import type { Prefs } from '../store/types.ts';
import type { Registry, ThemeChoice } from './types.ts';

/** The user's choice outranks `initial`, which is the embedding page's. */
export function createTheme(prefs: Prefs, initial: ThemeChoice, stop: AbortSignal): Registry['theme'] {
  const query = matchMedia('(prefers-color-scheme: dark)');
  const systemIsDark = signal(query.matches);
  const follow = (): void => {
    systemIsDark.value = query.matches;
  };
  query.addEventListener('change', follow, { signal: stop });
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
