import { logFailure } from '../log/log.ts';

/** Carries small messages to every node. A message announces a change, and the database holds the change. */
export interface Broker {
  /**
   * Call it after the commit. This node's listeners are called before it returns. It never waits or fails: if
   * other nodes cannot be told, their `onMissed` is called later. The message is JSON, under 7,000 bytes.
   */
  publish(topic: string, message: unknown): void;
  /**
   * `onMissed` is called when messages may have been lost, so that the subscriber reads the database again. All are
   * called at once, so one that belongs to a socket uses `createBatchReader` or `paceCatchUp`.
   */
  subscribe<Message>(topic: string, listener: (message: Message) => void, onMissed?: () => void): () => void;
  /** Whether the other nodes' messages arrive. */
  isConnected(): boolean;
  /** Calls every `onMissed` on this node. */
  reportMissed(): void;
  close(): Promise<void>;
}

interface Subscriber {
  listener(message: unknown): void;
  onMissed?(): void;
}

/** Returns a broker for one process. */
export function createLocalBroker(): Broker {
  const topics = new Map<string, Set<Subscriber>>();
  return {
    publish(topic, message) {
      for (const { listener } of [...(topics.get(topic) ?? [])]) callSafely(() => listener(message));
    },
    subscribe(topic, listener, onMissed) {
      const subscriber: Subscriber = { listener, onMissed };
      const subscribers = topics.get(topic) ?? new Set();
      topics.set(topic, subscribers.add(subscriber));
      return () => {
        if (subscribers.delete(subscriber) && subscribers.size === 0) topics.delete(topic);
      };
    },
    reportMissed() {
      const subscribers = [...topics.values()].flatMap((each) => [...each]);
      for (const { onMissed } of subscribers) if (onMissed) callSafely(onMissed);
    },
    isConnected: () => true,
    close: async () => topics.clear(),
  };
}

/** A listener that throws or rejects harms neither the publisher nor the other listeners. */
async function callSafely(call: () => unknown): Promise<void> {
  try {
    await call();
  } catch (error) {
    logFailure('A listener failed', error);
  }
}
