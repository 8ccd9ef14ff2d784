import { tryParseJson } from '../common/json.ts';
import { safeLocalStorage } from './local-storage.ts';

/**
 * ODD's list of the enabled widgets: a plain array of ids in `localStorage`, which the page's scripts may read
 * and write. It is derived from the cards, so what a script did to it is the difference from a copy.
 */
export interface EnabledList {
  /** Returns what scripts have added and removed since `write`. */
  readChanges(): [added: string[], removed: string[]];
  write(ids: readonly string[]): void;
}

const COPY_VERSION = 1;

export function getEnabledListKey(name: string): string {
  return name === 'deskshop' ? 'desktop-mode-widgets' : `${name}/enabled`;
}

/** Returns `undefined` if the list is damaged. */
export function readEnabledList(name: string): string[] | undefined {
  return toIds(tryParseJson(safeLocalStorage.get(getEnabledListKey(name)) ?? '[]'));
}

function toIds(value: unknown): string[] | undefined {
  return Array.isArray(value) ? [...new Set(value.filter((id) => typeof id === 'string'))] : undefined;
}

export function openEnabledList(name: string, deviceId: string): EnabledList {
  const copyKey = `${name}/enabled-copy`;
  /** A copy that was made for another database, such as one that the browser has erased, says nothing. */
  function readCopy(): string[] {
    const copy = Object(tryParseJson(safeLocalStorage.get(copyKey) ?? ''));
    return (copy.v === COPY_VERSION && copy.deviceId === deviceId && toIds(copy.ids)) || [];
  }
  return {
    readChanges() {
      const before = readCopy();
      const after = readEnabledList(name) ?? before;
      return [after.filter((id) => !before.includes(id)), before.filter((id) => !after.includes(id))];
    },
    write(ids) {
      const text = JSON.stringify(ids);
      if ([readCopy(), readEnabledList(name)].every((stored) => JSON.stringify(stored) === text)) return;
      const copy = safeLocalStorage.get(copyKey);
      // If storage fills up, the two must stay alike. Otherwise their difference would look like a script's work.
      if (!safeLocalStorage.set(copyKey, JSON.stringify({ v: COPY_VERSION, deviceId, ids }))) return;
      if (!safeLocalStorage.set(getEnabledListKey(name), text)) safeLocalStorage.set(copyKey, copy);
    },
  };
}
