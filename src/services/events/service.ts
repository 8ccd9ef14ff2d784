import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import { payload, shortText } from '../helpers/arguments.ts';
import { type Caller, method, type Service, type ServiceHost } from '../types.ts';

const MOST_TOPICS = 1000;

export default function createEvents(host: ServiceHost): Service {
  const subscriptions = new WeakMap<Caller, Set<string>>();
  /** A frame's broadcasts keep their order, though some must wait for its wires to load. */
  const turns = new WeakMap<Caller, Promise<unknown>>();

  return {
    methods: {
      subscribe: method({
        args: z.object({ topic: shortText }),
        permission: 'events',
        run(caller, { topic }) {
          const patterns = subscriptions.get(caller) ?? new Set();
          if (patterns.size >= MOST_TOPICS && !patterns.has(topic)) {
            throw new DeskshopError(
              'rate_limited',
              `A widget may subscribe to ${MOST_TOPICS} topics. End a topic with * to hear many at once.`,
            );
          }
          subscriptions.set(caller, patterns.add(topic));
        },
      }),
      publish: method({
        args: z.object({ topic: shortText, payload, unlessWired: z.optional(z.boolean()) }),
        permission: 'events',
        async run(caller, { unlessWired, ...event }) {
          const turn = (turns.get(caller) ?? Promise.resolve()).then(() =>
            unlessWired ? cardsWiredFrom(host, caller) : [],
          );
          turns.set(
            caller,
            turn.catch(() => undefined),
          );
          const wired: string[] = await turn;
          for (const listener of host.callers.peek()) {
            if (listener === caller || !listener.has('events') || wired.includes(listener.cardId)) continue;
            for (const pattern of subscriptions.get(listener) ?? []) {
              if (matches(pattern, event.topic))
                listener.send(`event:${pattern}`, { ...event, from: caller.slug });
            }
          }
        },
      }),
    },
  };
}

/** Some formats send each value both as an output and as a broadcast. A wired card should get it once. */
async function cardsWiredFrom(host: ServiceHost, caller: Caller): Promise<string[]> {
  const wiring = host.getService((await import('../ports/service.ts')).default);
  await wiring.loaded(caller.slug);
  return wiring.wires.peek().flatMap(({ from, to }) => (from.node.id === caller.cardId ? to.node.id : []));
}

function matches(pattern: string, topic: string): boolean {
  return pattern.endsWith('*') ? topic.startsWith(pattern.slice(0, -1)) : pattern === topic;
}
