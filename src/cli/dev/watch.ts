import { type FSWatcher, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { IGNORE_FILE } from '../source/folder.ts';

/** An editor's save is often several events. */
const DEBOUNCE_MS = 10;

const isIgnored = (name: string) => (name.startsWith('.') && name !== IGNORE_FILE) || name === 'node_modules';

/**
 * Calls `onChange` after anything in `roots` changes, one call at a time. It watches folders, not files, so
 * that it keeps working with an editor that saves by renaming.
 */
export function watchFolders(roots: string[], onChange: () => Promise<void>): void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  const queue = pLimit(1);

  function onEvent(_event: string, name: string | null): void {
    if (name && isIgnored(name)) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      stop();
      roots.forEach(start);
      // A call that is still waiting will see this change too.
      if (queue.pendingCount === 0) void queue(onChange);
    }, DEBOUNCE_MS);
  }

  function start(dir: string): void {
    try {
      watchers.push(watch(dir, onEvent).on('error', () => onEvent('error', null)));
      for (const entry of readdirSync(dir, { withFileTypes: true })) {
        if (entry.isDirectory() && !isIgnored(entry.name)) start(join(dir, entry.name));
      }
    } catch (error) {
      // A folder that has just been deleted is noticed by its parent's watcher.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  function stop(): void {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
    watchers = [];
  }

  roots.forEach(start);
}
