// What a node has yet to tell the others, and how that is packed into notifications.

/** PostgreSQL refuses a payload of 8,000 bytes. The rest is for what surrounds the messages. */
const MAX_MESSAGES_BYTES = 7800;
/** Past this, the messages are dropped, and the other nodes are told that they have missed some. */
const MAX_WAITING_BYTES = 4_000_000;

export interface Notification {
  nodeId: string;
  /** PostgreSQL would deliver equal payloads of one statement only once. */
  part: number;
  /** A heartbeat has none. Without the list itself, the notification says that messages were lost. */
  messages?: { topic: string; message: unknown }[];
  /** Its node has stopped, and has sent everything. */
  isLast?: boolean;
}

interface Outbox {
  add(topic: string, message: unknown): void;
  /** Forgets the messages that wait. The next payloads say that some were lost. */
  markLost(): void;
  /** Empties it, and returns at least one payload. */
  takePayloads(isLast: boolean): string[];
}

export function createOutbox(nodeId: string): Outbox {
  let parts: { texts: string[]; bytes: number }[] = [];
  let waitingBytes = 0;
  let hasLost = false;

  function clear(): void {
    parts = [];
    waitingBytes = 0;
  }

  function markLost(): void {
    clear();
    hasLost = true;
  }

  return {
    markLost,
    add(topic, message) {
      const text = JSON.stringify({ topic, message });
      const bytes = Buffer.byteLength(text) + 1;
      if (bytes > MAX_MESSAGES_BYTES) {
        hasLost = true;
        return;
      }
      if (waitingBytes + bytes > MAX_WAITING_BYTES) markLost();
      waitingBytes += bytes;
      const last = parts.at(-1);
      if (last && last.bytes + bytes <= MAX_MESSAGES_BYTES) {
        last.texts.push(text);
        last.bytes += bytes;
      } else parts.push({ texts: [text], bytes });
    },
    takePayloads(isLast) {
      const payloads = parts.map(
        ({ texts }, part) => `{"nodeId":"${nodeId}","part":${part},"messages":[${texts.join(',')}]}`,
      );
      const append = (fields: Pick<Notification, 'messages' | 'isLast'>): number =>
        payloads.push(JSON.stringify({ nodeId, part: payloads.length, ...fields } satisfies Notification));
      if (hasLost) append({});
      if (isLast || payloads.length === 0) append({ messages: [], isLast });
      clear();
      hasLost = false;
      return payloads;
    },
  };
}
