import type { ViewTarget } from '../../services/types.ts';

/** Remembers, across reloads, which copies must not be started until the user asks. */
export interface CrashGuard {
  has(copy: string, revision: string): boolean;
  hold(copy: string, revision: string): void;
  release(copy: string): void;
  /** Where a widget's loop freezes the page too, this note is all that the next boot has to go by. */
  starting(copy: string, revision: string): () => void;
}

interface Note {
  version: 1;
  revision: string;
  /** When it starts to count. A page that lives that long removes it first. */
  from: number;
}

const PAGE_LIVED = 3000;
const PAGE_FROZE = 5000;

/** Where frames have a process of their own, the watchdog can run, and a page that died proves nothing. */
const framesRunApart = (): boolean =>
  /Chrome\//.test(navigator.userAgent) && !/Android/.test(navigator.userAgent);

export function createCrashGuard(namespace: string, stop: AbortSignal): CrashGuard {
  const keyOf = (copy: string): string => `deskshop:${namespace}:held:${copy}`;
  const bootedAt = Date.now();
  const starts = new Map<string, () => void>();
  // A hidden page may be killed without another word.
  for (const type of ['pagehide', 'visibilitychange']) {
    addEventListener(type, () => [...starts.values()].map((end) => end()), { signal: stop });
  }

  function write(copy: string, note?: Note): void {
    try {
      if (note) localStorage.setItem(keyOf(copy), JSON.stringify(note));
      else localStorage.removeItem(keyOf(copy));
    } catch {
      // With no storage, nothing is restored at the next boot either.
    }
  }

  return {
    has(copy, revision) {
      try {
        const note: Partial<Note> = JSON.parse(localStorage.getItem(keyOf(copy)) ?? '{}');
        return note.revision === revision && Number(note.from) <= bootedAt;
      } catch {
        return false;
      }
    },
    hold(copy, revision) {
      starts.get(copy)?.();
      write(copy, { version: 1, revision, from: 0 });
    },
    release: (copy) => write(copy),
    starting(copy, revision) {
      if (framesRunApart()) return () => {};
      const end = (): void => {
        clearTimeout(timer);
        if (starts.get(copy) !== end) return;
        starts.delete(copy);
        write(copy);
      };
      const timer = setTimeout(end, PAGE_LIVED);
      starts.set(copy, end);
      write(copy, { version: 1, revision, from: Date.now() + PAGE_FROZE });
      return end;
    },
  };
}

export function crashKey({ cardId: copy, view = '' }: ViewTarget): string {
  return `${copy}/${view}`;
}
