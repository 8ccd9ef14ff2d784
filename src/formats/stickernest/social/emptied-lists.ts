import type { Guest } from '../../../sandbox/guest/guest.ts';
import type { Data } from './context.ts';

const LIST_KEYS = ['activities', 'comments', 'notifications'];

interface ListWatcher {
  /** Records that a list has rows which the widget has not saved. */
  markShown(key: string): void;
  onState(patch: Data): void;
}

/**
 * StickerNest's own widgets leave the old rows on screen when a list becomes empty, which would keep showing what was
 * deleted or blocked. So a widget that saves such a list as empty is restarted, and draws it from what it saved.
 */
export function watchEmptiedLists(guest: Guest): ListWatcher {
  const hasRows = (key: string): boolean => Object(guest.ctx.storage.get(key)).length > 0;
  const isBuiltIn = String(Object(guest.manifest.extra).original.id).startsWith('stickernest.');
  const shown = new Set(isBuiltIn ? LIST_KEYS.filter(hasRows) : []);
  return {
    markShown: (key) => void shown.add(key),
    onState(patch) {
      for (const key of isBuiltIn ? LIST_KEYS : []) {
        if (!Array.isArray(patch[key])) continue;
        if (patch[key].length > 0) shown.add(key);
        // A list that is being replaced is empty only for a moment.
        else
          setTimeout(() => !hasRows(key) && shown.delete(key) && guest.frame.notify('navigate', { url: '' }));
      }
    },
  };
}
