import { tryOrUndefined } from '../common/errors.ts';
import type { RecordWrite } from './envelope.ts';

export type RemoteWrite = [write: RecordWrite, isEdit: boolean];

/**
 * The messages between tabs, by topic. A tab that runs an older version may be open, so their names and
 * shapes must not change.
 */
interface TabMessages {
  /** A key in `localStorage` changed, or all of them. */
  local: string | null;
  /** The installed records of these slugs changed. */
  entries: string[];
  /** A value of a bundle's data changed. */
  write: RecordWrite;
  /** Values of bundles' data arrived from the server. */
  remote: RemoteWrite[];
  /** Cards, pages or preferences changed. */
  records: RecordWrite[];
  /** A bundle's data was replaced as a whole, or erased. */
  data: [slug: string, erased: boolean];
  /** The data of this slug was erased, so that different code starts without it. */
  detach: string;
}

/** A channel to the other tabs that have the same desktop open. */
export interface TabChannel {
  broadcast<K extends keyof TabMessages>(topic: K, message: TabMessages[K]): void;
  on<K extends keyof TabMessages>(topic: K, listener: (message: TabMessages[K]) => void): void;
}

export function openTabChannel(name: string, signal: AbortSignal): TabChannel {
  const channel = tryOrUndefined(() => new BroadcastChannel(`${name}/1`));
  signal.addEventListener('abort', () => channel?.close());
  return {
    broadcast: (topic, message) => tryOrUndefined(() => channel?.postMessage([topic, message])),
    on(topic, listener) {
      channel?.addEventListener('message', ({ data }) => {
        if (data[0] === topic) listener(data[1]);
      });
      // A message can arrive before the change is visible in this tab. The `storage` event fires once it is.
      if (topic === 'local')
        globalThis.addEventListener?.('storage', ({ key }) => listener(key as never), { signal });
    },
  };
}
