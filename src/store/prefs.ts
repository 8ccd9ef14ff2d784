import { computed, type ReadonlySignal } from '@preact/signals';
import type { Json } from '../common/json.ts';
import type { Records } from './records.ts';
import type { Prefs } from './types.ts';
import { DAMAGED_NOTICES } from './versions.ts';

export function openPrefs(records: Records): Prefs {
  const { all, set } = records.open<Json>('pref', (value) => value !== undefined, DAMAGED_NOTICES.preference);
  // Each preference has its own signal, so that a change to one does not notify the readers of the others.
  const signals = new Map<string, ReadonlySignal<Json | undefined>>();
  return {
    get(name) {
      const pref = signals.get(name) ?? computed(() => all.value.get(name));
      signals.set(name, pref);
      return pref.value;
    },
    set,
    list: (prefix) => [...all.value].filter(([name]) => name.startsWith(prefix)),
  };
}
