import type { Json } from '../../common/json.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import type { EventsContract } from '../../services/events/contract.ts';
import type { PageContract } from '../../services/page/contract.ts';
import type { Method } from './guest-data.ts';

const PUBLISHED_KEY = 'published';
const MAX_IDEMPOTENCY_KEYS = 200;

type Event = { topic: string; payload: Json };

export function createEventMethods(guest: Guest, post: (message: unknown) => void): Record<string, Method> {
  const { storage, events } = guest.ctx;
  const page = guest.channel<PageContract>('page');
  const broadcasts = guest.channel<EventsContract>('events');
  /** The project that each subscription is limited to, by topic. */
  const subscriptions = new Map<string, string | undefined>();

  function deliver(subscribed: string, { topic, payload }: Event): void {
    const project = subscriptions.get(subscribed);
    if (!subscriptions.has(subscribed) || (project && Object(payload).projectId !== project)) return;
    post({ type: 'chaton.extension.event', payload: { topic, payload } });
  }

  page.on('event', ({ topic: pageTopic, payload }) => {
    const topic = pageTopic.replace(/^bundle\./, 'extension.');
    deliver(topic, { topic, payload: topic === pageTopic ? payload : { extensionId: Object(payload).slug } });
  });

  async function subscribe(topic: string, options?: { projectId?: string }): Promise<object> {
    await Promise.all([broadcasts.call('subscribe', { topic }), page.call('watch')]);
    if (!subscriptions.has(topic)) broadcasts.on(topic, (event) => deliver(topic, event));
    subscriptions.set(topic, options?.projectId);
    return { subscriptionId: topic };
  }

  async function publish(topic: string, payload: Json, meta?: { idempotencyKey?: string }): Promise<object> {
    const readPublished = (): [key: string, id: string][] => storage.get(PUBLISHED_KEY) ?? [];
    const key = meta?.idempotencyKey && JSON.stringify([topic, meta.idempotencyKey]);
    const earlier = readPublished().find(([each]) => each === key);
    if (earlier) return { messageId: earlier[1], deduplicated: true };
    const messageId = crypto.getRandomValues(new Uint32Array(3)).join('-');
    if (key) storage.set(PUBLISHED_KEY, [...readPublished(), [key, messageId]].slice(-MAX_IDEMPOTENCY_KEYS));
    await events.publish(topic, payload).catch((error) => {
      const others = readPublished().filter(([each]) => each !== key);
      if (key) storage.set(PUBLISHED_KEY, others);
      throw error;
    });
    // The host skips the frame that sent it.
    deliver(topic, { topic, payload });
    return { messageId, deduplicated: false };
  }

  return {
    extensionEventSubscribe: ['events.subscribe', subscribe],
    extensionEventPublish: ['events.publish', publish],
  };
}
