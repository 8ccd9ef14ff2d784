import type { CodeManifest } from '../../bundle/bundle.ts';
import type { BundleFiles } from '../../bundle/packed-files.ts';
import { errorMessage } from '../../common/errors.ts';
import type { OddWidgetContext } from '../../sdk/context.ts';
import { listDesktopModeKeys } from '../../store/desktop-mode.ts';
import type { Space } from '../../store/types.ts';

interface ExternalStorage extends Omit<OddWidgetContext['storage'], 'set'> {
  /** ODD's returns nothing. Deskshop's returns `false` if it rejects the write. */
  set(key: string, value: unknown): unknown;
  keys?(): string[];
}

const QUOTED_WORD = /(?<=["'`])[\w.:/-]{1,80}(?=["'`])/g;
const MAX_GUESSED_KEYS = 5000;

type Listener = (key: string, text: string | undefined) => void;

/** The views that share one storage, so that each is notified of the others' writes. */
const viewsByStorage = new WeakMap<ExternalStorage, Set<Listener>>();

/**
 * Wraps another host's `ctx.storage` as a space. A frame needs all values up front, but ODD's storage cannot
 * list its keys. So the keys are collected from three sources: earlier writes (recorded in `index`), Desktop
 * Mode's own storage, and the string literals in the widget's code.
 */
export async function wrapExternalStorage(
  storage: ExternalStorage,
  index: Space,
  files: BundleFiles,
  manifest: CodeManifest,
  onWriteFailed: (reason: string) => void,
): Promise<Space> {
  const quoted = ((await files.get(manifest.entry)?.text()) ?? '').match(QUOTED_WORD) ?? [];
  const keys = new Set([
    ...index.values.keys(),
    ...(storage.keys?.() ?? []),
    ...listDesktopModeKeys(manifest.id),
  ]);
  for (const word of [...new Set(quoted)].slice(0, MAX_GUESSED_KEYS)) keys.add(word);

  const values = new Map<string, string>();
  for (const key of keys) {
    const value = storage.get(key);
    if (value !== null && value !== undefined) values.set(key, JSON.stringify(value));
  }
  const listeners = new Set<Listener>();
  function updateValue(key: string, text: string | undefined): void {
    if (text === undefined) values.delete(key);
    else values.set(key, text);
  }
  const onOtherViewWrite: Listener = (key, text) => {
    updateValue(key, text);
    for (const listener of listeners) listener(key, text);
  };
  const views = (viewsByStorage.get(storage) ?? new Set()).add(onOtherViewWrite);
  viewsByStorage.set(storage, views);
  return {
    values,
    write(key, text) {
      try {
        if (text === undefined) storage.remove(key);
        else if (storage.set(key, JSON.parse(text)) === false)
          throw new Error('The page rejected the write.');
      } catch (error) {
        onWriteFailed(errorMessage(error));
        return false;
      }
      updateValue(key, text);
      for (const view of views) if (view !== onOtherViewWrite) view(key, text);
      if (index.values.has(key) !== values.has(key)) index.write(key, text && '1');
      return true;
    },
    getFreeSpace: () => index.getFreeSpace(),
    onChange(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    close() {
      views.delete(onOtherViewWrite);
      index.close();
    },
  };
}
