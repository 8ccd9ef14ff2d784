import type { CodeManifest } from '../../bundle/bundle.ts';
import type { BundleFiles } from '../../bundle/packed-files.ts';
import { errorMessage } from '../../common/errors.ts';
import type { OddWidgetContext } from '../../sdk/context.ts';
import { desktopModeKeys } from '../../store/desktop-mode.ts';
import type { Space } from '../../store/types.ts';

interface OtherStorage extends Omit<OddWidgetContext['storage'], 'set'> {
  /** ODD's gives nothing, and Deskshop's gives `false` for a write that it refuses. */
  set(key: string, value: unknown): unknown;
  keys?(): string[];
}

const QUOTED_WORD = /(?<=["'`])[\w.:/-]{1,80}(?=["'`])/g;
const MOST_GUESSES = 5000;

type Listener = (key: string, text: string | undefined) => void;

/** The views that share one storage, so that each hears of the others' writes. */
const sharers = new WeakMap<OtherStorage, Set<Listener>>();

/**
 * Lets another host's `ctx.storage` be the widget's. A frame needs all values up front, and ODD's storage cannot
 * list its keys, so they are gathered: those written through us before, those in Desktop Mode's own place, and
 * the words that the widget's code quotes.
 */
export async function borrowStorage(
  storage: OtherStorage,
  index: Space,
  files: BundleFiles,
  manifest: CodeManifest,
  refuse: (why: string) => void,
): Promise<Space> {
  const quoted = ((await files.get(manifest.entry)?.text()) ?? '').match(QUOTED_WORD) ?? [];
  const keys = new Set([
    ...index.values.keys(),
    ...(storage.keys?.() ?? []),
    ...desktopModeKeys(manifest.id),
  ]);
  for (const word of [...new Set(quoted)].slice(0, MOST_GUESSES)) keys.add(word);

  const values = new Map<string, string>();
  for (const key of keys) {
    const value = storage.get(key);
    if (value !== null && value !== undefined) values.set(key, JSON.stringify(value));
  }
  const listeners = new Set<Listener>();
  function remember(key: string, text: string | undefined): void {
    if (text === undefined) values.delete(key);
    else values.set(key, text);
  }
  const hear: Listener = (key, text) => {
    remember(key, text);
    for (const listener of listeners) listener(key, text);
  };
  const views = (sharers.get(storage) ?? new Set()).add(hear);
  sharers.set(storage, views);
  return {
    values,
    write(key, text) {
      try {
        if (text === undefined) storage.remove(key);
        else if (storage.set(key, JSON.parse(text)) === false) throw new Error('The page refused the write.');
      } catch (error) {
        refuse(errorMessage(error));
        return false;
      }
      remember(key, text);
      for (const view of views) if (view !== hear) view(key, text);
      if (index.values.has(key) !== values.has(key)) index.write(key, text && '1');
      return true;
    },
    freeSpace: () => index.freeSpace(),
    onChange(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    close() {
      views.delete(hear);
      index.close();
    },
  };
}
