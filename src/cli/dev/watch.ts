import { type FSWatcher, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';

/** An editor's save is often several events. */
const QUIET_MS = 40;

const isIgnored = (name: string) => name.startsWith('.') || name === 'node_modules';

/**
 * Calls `onChange` after anything in `root` changes, one call at a time. It watches folders, not files, so an
 * editor that saves by renaming is not lost track of.
 */
export function watchFolder(root: string, onChange: () => Promise<void>): void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  const queue = pLimit(1);

  function changed(_event: string, name: string | null): void {
    if (name && isIgnored(name)) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      stop();
      start(root);
      void queue(onChange);
    }, QUIET_MS);
  }

  function start(dir: string): void {
    try {
      watchers.push(watch(dir, changed).on('error', () => changed('error', null)));
      for (const entry of readdirSync(dir, { withFileTypes: true })) {
        if (entry.isDirectory() && !isIgnored(entry.name)) start(join(dir, entry.name));
      }
    } catch (error) {
      // A folder that has just gone is noticed by its parent's watcher.
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  function stop(): void {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
    watchers = [];
  }

  start(root);
}
