import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { type Notice, tryOrUndefined } from '../common/errors.ts';
import { safeLocalStorage } from './local-storage.ts';
import type { TabChannel } from './tabs.ts';
import { isNewer, NEWER_FORMAT_NOTICE, type Warn } from './versions.ts';

/** One JSON value in `localStorage`, synchronized with other tabs. */
export interface LocalValue<T> {
  current: ReadonlySignal<T | undefined>;
  /** Reads storage again, so that a change builds on what another tab has just written. */
  reload(): T | undefined;
  set(value: T | undefined): void;
}

/** A stored value that fails `check` is quarantined, and reported with `damagedNotice`. */
export type OpenLocalValue = <T>(
  key: string,
  check: (value: unknown) => boolean,
  damagedNotice: Notice,
) => LocalValue<T>;

/**
 * Returns the function that opens a value by its key. A value stays in memory only, until the page closes, if
 * it cannot be stored or if a newer version has written its key.
 */
export function createLocalValueOpener(name: string, tabs: TabChannel, warn: Warn): OpenLocalValue {
  const localValues = new Map<string, LocalValue<unknown>>();
  tabs.on('local', (changedKey) => {
    for (const [ownKey, localValue] of localValues)
      if (changedKey === null || changedKey === ownKey) localValue.reload();
  });

  function create(
    key: string,
    check: (value: unknown) => boolean,
    damagedNotice: Notice,
  ): LocalValue<unknown> {
    const text: Signal<string | undefined> = signal();
    const current = computed(() => text.value && JSON.parse(text.value));
    let lastStored: string | undefined;
    let isFromNewerVersion = false;

    function reload(): unknown {
      const stored = safeLocalStorage.get(key);
      if (stored !== lastStored) {
        lastStored = stored;
        const value = tryOrUndefined(() => JSON.parse(stored ?? ''));
        isFromNewerVersion = isNewer(value);
        if (stored === undefined || check(value)) text.value = stored;
        else {
          if (!isFromNewerVersion && safeLocalStorage.set(`${name}/aside/${key}/${Date.now()}`, stored)) {
            safeLocalStorage.set(key, undefined);
            lastStored = undefined;
          }
          // A value may first be read inside a computed signal, where no signal may be written.
          queueMicrotask(() => warn(isFromNewerVersion ? NEWER_FORMAT_NOTICE : damagedNotice));
        }
      }
      return current.peek();
    }

    reload();
    return {
      current,
      reload,
      set(value) {
        const next = JSON.stringify(value);
        reload();
        if (!isFromNewerVersion && next !== lastStored) {
          if (safeLocalStorage.set(key, next)) {
            lastStored = next;
            tabs.broadcast('local', key);
          } else {
            warn({
              code: 'layout_not_kept',
              message:
                'The browser’s storage is full or blocked, so changes to the layout will not be saved.',
            });
          }
        }
        text.value = next;
      },
    };
  }

  return <T>(key: string, check: (value: unknown) => boolean, damagedNotice: Notice) => {
    if (!localValues.has(key)) localValues.set(key, create(key, check, damagedNotice));
    return localValues.get(key) as LocalValue<T>;
  };
}
