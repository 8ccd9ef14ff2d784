import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { tryOrUndefined } from '../common/errors.ts';
import { safeLocalStorage } from './local-storage.ts';
import type { TabChannel } from './tabs.ts';
import { DAMAGED_NOTICE, isNewer, NEWER_FORMAT_NOTICE, type Warn } from './versions.ts';

/** One JSON value in `localStorage`, kept in step with other tabs. */
export interface Cell<T> {
  current: ReadonlySignal<T | undefined>;
  /** Reads storage again, so that a change builds on what another tab has just written. */
  fresh(): T | undefined;
  set(value: T | undefined): void;
}

export type OpenCell = <T>(key: string, check: (value: unknown) => boolean) => Cell<T>;

/** A value that cannot be stored, or whose key a newer version has taken, lasts as long as the page. */
export function openCells(name: string, tabs: TabChannel, warn: Warn): OpenCell {
  const cells = new Map<string, Cell<unknown>>();
  tabs.on('local', (key) => {
    for (const [own, cell] of cells) if (key === null || key === own) cell.fresh();
  });

  function create(key: string, check: (value: unknown) => boolean): Cell<unknown> {
    const text: Signal<string | undefined> = signal();
    const current = computed(() => text.value && JSON.parse(text.value));
    let seen: string | undefined;
    let newer = false;

    function fresh(): unknown {
      const stored = safeLocalStorage.get(key);
      if (stored !== seen) {
        seen = stored;
        const value = tryOrUndefined(() => JSON.parse(stored ?? ''));
        newer = isNewer(value);
        if (stored === undefined || check(value)) text.value = stored;
        else {
          if (!newer && safeLocalStorage.set(`${name}/aside/${key}/${Date.now()}`, stored)) {
            safeLocalStorage.set(key, undefined);
            seen = undefined;
          }
          // A cell may first be read while a computed signal runs, where no signal should be written.
          queueMicrotask(() => warn(newer ? NEWER_FORMAT_NOTICE : DAMAGED_NOTICE));
        }
      }
      return current.peek();
    }

    fresh();
    return {
      current,
      fresh,
      set(value) {
        const next = JSON.stringify(value);
        fresh();
        if (!newer && next !== seen) {
          if (safeLocalStorage.set(key, next)) {
            seen = next;
            tabs.broadcast('local', key);
          } else {
            warn({
              code: 'layout_not_kept',
              message: 'The browser’s storage is full or barred, so changes to the layout will not be kept.',
            });
          }
        }
        text.value = next;
      },
    };
  }

  return <T>(key: string, check: (value: unknown) => boolean) => {
    if (!cells.has(key)) cells.set(key, create(key, check));
    return cells.get(key) as Cell<T>;
  };
}
