import { recordSize } from '../../common/record-size.ts';
import type { WidgetStorage } from '../../sdk/context.ts';
import type { FrameContract } from '../frame-contract.ts';
import type { InitData, StorageWrite } from '../protocol.ts';
import type { GuestRpc } from './rpc.ts';

/** Keys with this prefix are those of `localStorage`, which `ctx.storage` does not show. */
export const LOCAL = 'localStorage:';

/**
 * The first write of a task goes out at once, and so survives even a freeze. The rest go together, because the
 * page takes one message a task, and a reload does not wait for a queue of them.
 */
const SENT_SINGLY = 1;

/** A copy of the widget's stored texts. Reads come from it, and writes go to the host as well. */
export interface Mirror {
  texts: Map<string, string>;
  write(key: string, text: string | null): boolean;
  /** When a write last went out, by `performance.now()`. */
  sentAt: number;
}

export function createMirror(
  rpc: GuestRpc,
  { stored: texts, freeSpace: room }: InitData,
  singly: number = SENT_SINGLY,
): Mirror {
  const batch = new Map<string, string | null>();
  const apply = (key: string, text: string | null): unknown =>
    text === null ? texts.delete(key) : texts.set(key, text);
  /** For each key, which of the messages sent so far was the last to write it. */
  const sentIn = new Map<string, number>();
  let sent = 0;
  let writesInTask = 0;

  function send(writes: StorageWrite[], expectedToFit = true): void {
    sent++;
    mirror.sentAt = performance.now();
    for (const { key } of writes) sentIn.set(key, sent);
    rpc.post({ type: 'write', writes, expectedToFit });
  }

  function flush(): void {
    if (batch.size > 0) send([...batch].map(([key, text]) => ({ key, text })));
    batch.clear();
    writesInTask = 0;
  }

  rpc.channel<FrameContract>('frame').on('storage', ({ key, text, freeSpace, ackedWrites }) => {
    room = freeSpace;
    // Ignore this update if the page has a newer write of ours in flight.
    if ((sentIn.get(key) ?? 0) > ackedWrites || (texts.get(key) ?? null) === text) return;
    apply(key, text);
    rpc.local.emit(key.startsWith(LOCAL) ? 'localStorageChanged' : 'storageChanged', key);
  });

  const mirror: Mirror = {
    texts,
    sentAt: 0,
    write(key, text) {
      if ((texts.get(key) ?? null) === text) return true;
      const growth = recordSize(key, text) - recordSize(key, texts.get(key));
      if (growth > 0 && growth > room) {
        // The host has the last word, and tells the user.
        flush();
        send([{ key, text }], false);
        return false;
      }
      room -= growth;
      apply(key, text);
      if (writesInTask++ === 0) queueMicrotask(flush);
      if (writesInTask > singly) batch.set(key, text);
      else send([{ key, text }]);
      return true;
    },
  };
  return mirror;
}

export function createStorage(rpc: GuestRpc, { texts, write }: Mirror): WidgetStorage {
  const keys = (): string[] => [...texts.keys()].filter((key) => !key.startsWith(LOCAL));
  return {
    keys,
    get(key) {
      try {
        return JSON.parse(texts.get(`${key}`) ?? 'null');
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
    onChange: (listener) => rpc.local.on('storageChanged', listener),
  };
}
