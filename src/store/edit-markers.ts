import { tryParseJson } from '../common/json.ts';
import { safeLocalStorage } from './local-storage.ts';

/**
 * Remembers, for each space that a frame has written to since the last push, whether the user had a part in it.
 * The markers are in `localStorage`, like the journal, so that they are there even if the page closes at once.
 */
export interface EditMarkers {
  /** `prefix` starts the keys of one space. */
  mark(prefix: string, isEdit: boolean): void;
  /** Makes the unsent writes to these keys count as the user's. It is for writes that came from no frame. */
  markEdits(keys: Iterable<string>): void;
  /** True if every unsent write to this key's space was made with no input. */
  isAutomatic(key: string): boolean;
  /** Forgets the writes that were made before `time`, once all of them have been sent. */
  clear(time: number): void;
}

interface Marker {
  v: number;
  writtenAt: number;
  editedAt?: number;
}

const VERSION = 1;

export function openEditMarkers(name: string): EditMarkers {
  const markerPrefix = `${name}/written/`;
  const toStorageKey = (key: string): string => `${markerPrefix}${key.split('/', 3).join('/')}/`;
  function read(storageKey: string): Marker | undefined {
    const marker = Object(tryParseJson(safeLocalStorage.get(storageKey)));
    return marker.v === VERSION ? marker : undefined;
  }
  function write(storageKey: string, writtenAt: number, editedAt?: number): void {
    // Without a marker a write counts as the user's, which is the safe mistake.
    if (!safeLocalStorage.set(storageKey, JSON.stringify({ v: VERSION, writtenAt, editedAt })))
      safeLocalStorage.set(storageKey, undefined);
  }
  return {
    mark(prefix, isEdit) {
      const storageKey = markerPrefix + prefix;
      write(storageKey, Date.now(), isEdit ? Date.now() : read(storageKey)?.editedAt);
    },
    markEdits(keys) {
      const dataKeys = [...keys].filter((key) => key.startsWith('data/'));
      for (const storageKey of new Set(dataKeys.map(toStorageKey))) write(storageKey, Date.now(), Date.now());
    },
    isAutomatic(key) {
      const marker = read(toStorageKey(key));
      return !!marker && !marker.editedAt;
    },
    clear(time) {
      for (const storageKey of safeLocalStorage.keys(markerPrefix)) {
        const { writtenAt = 0, editedAt = time } = read(storageKey) ?? {};
        if (writtenAt < time) safeLocalStorage.set(storageKey, undefined);
        else if (editedAt < time) write(storageKey, writtenAt);
      }
    },
  };
}
