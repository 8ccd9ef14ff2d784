import type { WidgetStorage } from '../../sdk/context.ts';
import type { InitData, Stored, Write } from '../protocol.ts';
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
  const cost = (key: string, text?: string | null): number =>
    typeof text === 'string' ? key.length + text.length : 0;
  const apply = (key: string, text: string | null): unknown =>
    text === null ? texts.delete(key) : texts.set(key, text);
  /** For each key, which of the messages sent so far was the last to write it. */
  const sentIn = new Map<string, number>();
  let sent = 0;
  let writes = 0;

  function send(changes: Write[], expectedToFit = true): void {
    sent++;
    mirror.sentAt = performance.now();
    for (const [key] of changes) sentIn.set(key, sent);
    rpc.post('write', changes, expectedToFit);
  }

  function flush(): void {
    if (batch.size > 0) send([...batch]);
    batch.clear();
    writes = 0;
  }

  rpc.on<Stored>('stored', ([key, text, left, heard]) => {
    room = left;
    // A write of ours that crossed this news on its way has replaced it at the host.
    if ((sentIn.get(key) ?? 0) > heard || (texts.get(key) ?? null) === text) return;
    apply(key, text);
    rpc.emit(key.startsWith(LOCAL) ? 'storage.local' : 'storage.change', key);
  });

  const mirror: Mirror = {
    texts,
    sentAt: 0,
    write(key, text) {
      if ((texts.get(key) ?? null) === text) return true;
      const growth = cost(key, text) - cost(key, texts.get(key));
      if (growth > 0 && growth > room) {
        // The host has the last word, and tells the user.
        flush();
        send([[key, text]], false);
        return false;
      }
      room -= growth;
      apply(key, text);
      if (writes++ === 0) queueMicrotask(flush);
      if (writes > singly) batch.set(key, text);
      else send([[key, text]]);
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
    onChange: (listener) => rpc.on('storage.change', listener),
  };
}
