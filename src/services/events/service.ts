import pLimit, { type LimitFunction } from 'p-limit';
import { DeskshopError } from '../../common/errors.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { type EventsContract, methods } from './contract.ts';

const MAX_TOPICS = 1000;

interface EventsService extends Service<typeof methods> {
  /** Sends an event to the frames that have subscribed to it, of those that `mayHear` accepts. */
  broadcast(event: EventsContract['events'][string], mayHear: (listener: Caller) => boolean): void;
}

export default function createEventsService(host: ServiceHost): EventsService {
  const subscriptions = new WeakMap<Caller, Set<string>>();
  /** Keeps each frame's broadcasts in order, even when some must wait for its wires to load. */
  const queues = new WeakMap<Caller, LimitFunction>();

  const broadcast: EventsService['broadcast'] = (event, mayHear) => {
    for (const listener of host.callers.peek()) {
      if (!listener.has('events') || !mayHear(listener)) continue;
      for (const pattern of subscriptions.get(listener) ?? []) {
        if (matches(pattern, event.topic)) listener.channel<EventsContract>('events').send(pattern, event);
      }
    }
  };

  return {
    methods,
    broadcast,
    handlers: {
      subscribe(caller, { topic }) {
        const patterns = subscriptions.get(caller) ?? new Set();
        if (patterns.size >= MAX_TOPICS && !patterns.has(topic)) {
          throw new DeskshopError(
            'rate_limited',
            `A widget may subscribe to ${MAX_TOPICS} topics. End a topic with * to match many at once.`,
          );
        }
        subscriptions.set(caller, patterns.add(topic));
      },
      async publish(caller, { unlessWired, ...event }) {
        const enqueue = queues.get(caller) ?? pLimit(1);
        queues.set(caller, enqueue);
        const wired = await enqueue((): string[] | Promise<string[]> =>
          unlessWired ? findWiredCards(host, caller) : [],
        );
        broadcast(
          { ...event, from: caller.slug },
          (listener) => listener !== caller && !wired.includes(listener.cardId),
        );
      },
    },
  };
}

/** Some formats send each value both as an output and as a broadcast. A wired card should get it once. */
async function findWiredCards(host: ServiceHost, caller: Caller): Promise<string[]> {
  const wiring = host.getService((await import('../ports/service.ts')).default);
  await wiring.loaded(caller.slug);
  return wiring.wires.peek().flatMap(({ from, to }) => (from.node.id === caller.cardId ? to.node.id : []));
}

function matches(pattern: string, topic: string): boolean {
  return pattern.endsWith('*') ? topic.startsWith(pattern.slice(0, -1)) : pattern === topic;
}
