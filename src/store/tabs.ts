import { tryOrUndefined } from '../common/errors.ts';
import type { DataWrite } from './journal.ts';

/** What one tab tells the others. */
interface TabMessages {
  /** A `localStorage` key changed. */
  local: string | null;
  /** These slugs' entries changed. */
  entries: string[];
  write: DataWrite;
  /** A bundle's data was replaced as a whole, or erased. */
  data: [slug: string, erased: boolean];
}

/** The other tabs that have the same desktop open. */
export interface TabChannel {
  broadcast<K extends keyof TabMessages>(topic: K, news: TabMessages[K]): void;
  on<K extends keyof TabMessages>(topic: K, listener: (news: TabMessages[K]) => void): void;
}

export function openTabChannel(name: string, signal: AbortSignal): TabChannel {
  const channel = tryOrUndefined(() => new BroadcastChannel(`${name}/1`));
  signal.addEventListener('abort', () => channel?.close());
  return {
    broadcast: (topic, news) => tryOrUndefined(() => channel?.postMessage([topic, news])),
    on(topic, listener) {
      channel?.addEventListener('message', ({ data }) => data[0] === topic && listener(data[1]));
      // A message can outrun the change that it tells of. This event comes once the change can be read.
      if (topic === 'local')
        globalThis.addEventListener?.('storage', ({ key }) => listener(key as never), { signal });
    },
  };
}
