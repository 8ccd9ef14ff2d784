import { recordSize } from '../../common/record-size.ts';
import type { WidgetStorage } from '../../sdk/context.ts';
import type { FrameContract } from '../frame-contract.ts';
import type { InitData, StorageWrite } from '../protocol.ts';
import type { GuestRpc } from './rpc.ts';

/** Keys with this prefix are those of `localStorage`, which `ctx.storage` does not show. */
export const LOCAL_STORAGE_PREFIX = 'localStorage:';

/**
 * The first write of a task is sent immediately, so it survives even a freeze. The rest are batched, because
 * the page receives one message per task, and a reload does not wait for queued messages.
 */
const MAX_UNBATCHED_WRITES = 1;

/** The frame's copy of the widget's storage. Reads use it, and writes are also sent to the host. */
export interface Mirror {
  texts: Map<string, string>;
  /** Use this for a value that the widget gets to see, and `texts` for any other. */
  read(key: string): string | undefined;
  write(key: string, text: string | null): boolean;
  getFreeSpace(): number;
  /** When a write was last sent, by `performance.now()`. */
  sentAt: number;
}

export function setText(texts: Map<string, string>, key: string, text: string | null): void {
  if (text === null) texts.delete(key);
  else texts.set(key, text);
}

export function createMirror(
  rpc: GuestRpc,
  { stored: texts, freeSpace: remainingSpace }: InitData,
  maxUnbatchedWrites: number = MAX_UNBATCHED_WRITES,
): Mirror {
  const batch = new Map<string, string | null>();
  /** The number of the last message that wrote each key. */
  const lastMessageByKey = new Map<string, number>();
  const unread = new Set<string>();
  let sentCount = 0;
  let writesInTask = 0;

  function send(writes: StorageWrite[], expectedToFit = true): void {
    sentCount++;
    mirror.sentAt = performance.now();
    for (const { key } of writes) lastMessageByKey.set(key, sentCount);
    rpc.post({ type: 'write', writes, expectedToFit });
  }

  function flush(): void {
    if (batch.size > 0) send([...batch].map(([key, text]) => ({ key, text })));
    batch.clear();
    writesInTask = 0;
  }

  rpc.channel<FrameContract>('frame').on('storage', ({ key, text, freeSpace, ackedWrites, reportRead }) => {
    remainingSpace = freeSpace;
    // Ignore this update if the page has a newer write of ours in flight.
    if ((lastMessageByKey.get(key) ?? 0) > ackedWrites || (texts.get(key) ?? null) === text) return;
    setText(texts, key, text);
    if (reportRead) unread.add(key);
    rpc.local.emit(key.startsWith(LOCAL_STORAGE_PREFIX) ? 'localStorageChanged' : 'storageChanged', key);
  });

  const mirror: Mirror = {
    texts,
    sentAt: 0,
    getFreeSpace: () => remainingSpace,
    read(key) {
      if (unread.delete(key)) {
        flush();
        rpc.post({ type: 'read', key, text: texts.get(key) ?? null });
      }
      return texts.get(key);
    },
    write(key, text) {
      if ((texts.get(key) ?? null) === text) return true;
      const growth = recordSize(key, text) - recordSize(key, texts.get(key));
      if (growth > 0 && growth > remainingSpace) {
        // The host makes the final decision, and notifies the user.
        flush();
        send([{ key, text }], false);
        return false;
      }
      remainingSpace -= growth;
      setText(texts, key, text);
      if (writesInTask++ === 0) queueMicrotask(flush);
      if (writesInTask > maxUnbatchedWrites) batch.set(key, text);
      else send([{ key, text }]);
      rpc.local.emit('wrote', key);
      return true;
    },
  };
  return mirror;
}

export function createStorage(rpc: GuestRpc, { texts, read, write }: Mirror): WidgetStorage {
  const keys = (): string[] => [...texts.keys()].filter((key) => !key.startsWith(LOCAL_STORAGE_PREFIX));
  return {
    keys,
    get(key) {
      try {
        return JSON.parse(read(`${key}`) ?? 'null');
      } catch {
        return null;
      }
    },
    set(key, value) {
      try {
        return write(`${key}`, JSON.stringify(value) ?? null);
      } catch (error) {
        rpc.report(error);
        return false;
      }
    },
    remove: (key) => void write(`${key}`, null),
    clear() {
      for (const key of keys()) write(key, null);
    },
    onChange(listener) {
      rpc.post({ type: 'listening' });
      return rpc.local.on('storageChanged', listener);
    },
  };
}
