import { clamp } from '../../common/math.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { QueueMessage } from '../../sdk/context.ts';
import { requireText } from './guest-envelope.ts';

/** A capability, and what a method does with the arguments after the extension's id. */
export type Method = [capability: string | undefined, run: (...args: never[]) => unknown];

const KV_PREFIX = 'kv:';

interface Stored {
  value: unknown;
  updatedAt: string;
}

function getDelayUntil(time: string): number {
  const delay = new Date(time).getTime() - Date.now();
  if (Number.isNaN(delay)) throw codedError('invalid_arguments', `"${time}" is not a date`);
  return Math.max(0, delay);
}

const withDates = (message: QueueMessage): object => ({
  ...message,
  createdAt: new Date(message.createdAt).toISOString(),
  updatedAt: new Date(message.updatedAt).toISOString(),
});

/** Key-value storage, files and the queue. */
export function createDataMethods({ ctx: { storage, files, queue } }: Guest): Record<string, Method> {
  const toStorageKey = (key: unknown): string => KV_PREFIX + requireText('key', key);
  const read = (key: unknown): Stored | null => storage.get<Stored>(toStorageKey(key));
  return {
    extensionStorageKvGet: ['storage.kv', (key: string) => read(key)?.value ?? null],
    extensionStorageKvSet: [
      'storage.kv',
      (key: string, value: unknown) => {
        if (storage.set(toStorageKey(key), { value, updatedAt: new Date().toISOString() })) return;
        throw codedError('quota_exceeded', `"${key}" could not be stored`);
      },
    ],
    extensionStorageKvDelete: [
      'storage.kv',
      (key: string) => {
        const removed = read(key) !== null;
        storage.remove(toStorageKey(key));
        return { removed };
      },
    ],
    extensionStorageKvList: [
      'storage.kv',
      () => {
        const keys = storage
          .keys()
          .flatMap((key) => (key.startsWith(KV_PREFIX) ? [key.slice(KV_PREFIX.length)] : []));
        return keys.sort().map((key) => ({ key, ...read(key) }));
      },
    ],
    extensionStorageFilesRead: [
      'storage.files',
      async (path: string) =>
        (await files.read(path)) ?? Promise.reject(codedError('not_found', 'file not found')),
    ],
    extensionStorageFilesWrite: ['storage.files', files.write],
    extensionQueueEnqueue: [
      'queue.publish',
      (topic: string, payload: unknown, options?: { idempotencyKey?: string; availableAt?: string }) =>
        queue.enqueue(topic, payload, {
          key: options?.idempotencyKey || undefined,
          delay: options?.availableAt ? getDelayUntil(options.availableAt) : 0,
        }),
    ],
    extensionQueueConsume: [
      'queue.consume',
      async (topic: string, _consumer: string, options?: { limit?: number }) =>
        (await queue.consume(topic, { limit: clamp(options?.limit ?? 10, 1, 100) })).map(withDates),
    ],
    extensionQueueAck: ['queue.consume', queue.ack],
    extensionQueueNack: [
      'queue.consume',
      // The guide's `null` means at once. With no time at all, the delay grows with each attempt.
      (id: string, retryAt?: string | null, error?: string | null) =>
        queue.nack(id, {
          delay: retryAt ? getDelayUntil(retryAt) : retryAt === null ? 0 : undefined,
          error: error ?? undefined,
        }),
    ],
    extensionQueueDeadLetterList: [
      'queue.consume',
      async (topic?: string) => (await queue.deadLetters(topic || undefined)).map(withDates),
    ],
  };
}
