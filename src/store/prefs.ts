import type { Json } from '../common/json.ts';
import { safeLocalStorage } from './local-storage.ts';
import type { LocalValue, OpenLocalValue } from './local-values.ts';
import type { PrefName } from './pref-names.ts';
import type { Prefs } from './types.ts';
import { DAMAGED_NOTICES, isValidRecord, VERSION } from './versions.ts';

export interface StoredPrefs extends Prefs {
  /**
   * Lists the preferences, including those that another version wrote, so that a backup contains them too.
   */
  names(): PrefName[];
}

export function openPrefs(name: string, openLocalValue: OpenLocalValue): StoredPrefs {
  const prefix = `${name}/pref/`;
  const opened = new Set<string>();
  function openPref(pref: string): LocalValue<{ v: number; value: Json }> {
    opened.add(pref);
    return openLocalValue(
      prefix + pref,
      (record) => isValidRecord<object>(record, (valid) => 'value' in valid),
      DAMAGED_NOTICES.preference,
    );
  }
  return {
    get: (pref) => openPref(pref).current.value?.value,
    set: (pref, value) => openPref(pref).set(value === undefined ? value : { v: VERSION, value }),
    names: () =>
      [
        ...new Set([...opened, ...safeLocalStorage.keys(prefix).map((key) => key.slice(prefix.length))]),
      ] as PrefName[],
  };
}
