import type { Write } from './journal.ts';
import { attempt } from './local.ts';

/** What one tab tells the others. */
interface News {
  /** A `localStorage` key changed. */
  local: string | null;
  /** These slugs' entries changed. */
  entries: string[];
  write: Write;
  /** A bundle's data was replaced as a whole, or erased. */
  data: [slug: string, erased: boolean];
}

/** The other tabs that have the same desktop open. */
export interface Tabs {
  tell<K extends keyof News>(topic: K, news: News[K]): void;
  on<K extends keyof News>(topic: K, listener: (news: News[K]) => void): void;
}

export function joinTabs(name: string, signal: AbortSignal): Tabs {
  const channel = attempt(() => new BroadcastChannel(`${name}/1`));
  signal.addEventListener('abort', () => channel?.close());
  return {
    tell: (topic, news) => attempt(() => channel?.postMessage([topic, news])),
    on(topic, listener) {
      channel?.addEventListener('message', ({ data }) => data[0] === topic && listener(data[1]));
      // A message can outrun the change that it tells of. This event comes once the change can be read.
      if (topic === 'local')
        globalThis.addEventListener?.('storage', ({ key }) => listener(key as never), { signal });
    },
  };
}
