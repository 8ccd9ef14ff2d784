import type { Guest } from '../../../sandbox/guest/guest.ts';
import type { Extra } from '../manifest.ts';
import { toSafeData } from './safe-text.ts';

type Patch = Record<string, unknown>;

/** Only the user may see these, and a card's storage can be shared or exported. The server has them anyway. */
const PRIVATE_KEYS = ['activities', 'notifications'];
const LIST_KEYS = [...PRIVATE_KEYS, 'comments'];

/** The lists that StickerNest's built-in widgets save in their state. Other widgets' state is left alone. */
export interface SavedLists {
  /** Returns what the widget last saved under a key, whether or not it was stored. */
  get(key: string): unknown;
  /** Makes what was saved safe to show, since someone with whom the card is shared may have written it. */
  toSafeState<State>(state: State): State;
  /** Stores a list in place of the widget's own, which is not stored from then on. */
  save(key: string, list: object[]): void;
  /** Call it once the widget's lists come from the server. From then on the private ones are not stored. */
  markServed(): void;
  /** Records that a list has rows which the widget has not saved. */
  markShown(key: string): void;
  /** Returns the patch to store. */
  onState(patch: Patch): Patch;
}

export function createSavedLists(guest: Guest): SavedLists {
  const isBuiltIn = String((guest.manifest.extra as Extra).original.id).startsWith('stickernest.');
  const keys = isBuiltIn ? LIST_KEYS : [];
  const unstored = new Map<string, unknown>();
  const replacedKeys = new Set<string>();
  const toSafeState = <State>(state: State): State => (isBuiltIn ? toSafeData(state) : state);
  const get = (key: string): unknown => unstored.get(key) ?? toSafeState(guest.ctx.storage.get(key));
  const hasRows = (key: string): boolean => Object(get(key)).length > 0;
  const shown = new Set(keys.filter(hasRows));
  let isServed = false;

  /** These widgets leave the old rows on screen when a list becomes empty, even rows that were deleted or blocked. */
  function restartIfEmptied(key: string): void {
    if (!hasRows(key) && shown.delete(key)) guest.frame.notify('navigate', { url: '' });
  }

  return {
    get,
    toSafeState,
    save(key, list) {
      if (!isBuiltIn) return;
      replacedKeys.add(key);
      const { storage } = guest.ctx;
      if (JSON.stringify(list) !== JSON.stringify(storage.get(key) ?? [])) storage.set(key, list);
    },
    markServed() {
      isServed = true;
    },
    markShown: (key) => void shown.add(key),
    onState(patch) {
      const stored = { ...patch };
      for (const key of replacedKeys) delete stored[key];
      for (const key of keys) {
        const list = patch[key];
        if (!Array.isArray(list)) continue;
        if (list.length > 0) shown.add(key);
        // A list that is being replaced is empty only for a moment.
        else setTimeout(restartIfEmptied, 0, key);
        if (!isServed || !PRIVATE_KEYS.includes(key)) continue;
        unstored.set(key, list);
        stored[key] = [];
      }
      return stored;
    },
  };
}
