import type { Json } from '../common/json.ts';
import type { Cell, OpenCell } from './cells.ts';
import { safeLocalStorage } from './local-storage.ts';
import type { PrefName } from './pref-names.ts';
import type { Prefs } from './types.ts';
import { isValidRecord, VERSION } from './versions.ts';

export interface StoredPrefs extends Prefs {
  /** Also those that another version wrote, so that a backup carries them. */
  names(): PrefName[];
}

export function openPrefs(name: string, openCell: OpenCell): StoredPrefs {
  const prefix = `${name}/pref/`;
  const used = new Set<string>();
  function cell(pref: string): Cell<{ v: number; value: Json }> {
    used.add(pref);
    return openCell(prefix + pref, (record) => isValidRecord<object>(record, (sound) => 'value' in sound));
  }
  return {
    get: (pref) => cell(pref).current.value?.value,
    set: (pref, value) => cell(pref).set(value === undefined ? value : { v: VERSION, value }),
    names: () =>
      [
        ...new Set([...used, ...safeLocalStorage.keys(prefix).map((key) => key.slice(prefix.length))]),
      ] as PrefName[],
  };
}
