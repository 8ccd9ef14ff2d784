import { computed, effect } from '@preact/signals';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { createKeyedRateLimiter } from '../../common/rate-limit.ts';
import { watchOnce } from '../helpers/watch-once.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import type { PortsContract } from './contract.ts';
import { methods } from './contract.ts';
import { carries, portKind, typeOf } from './port-types.ts';
import { createWiring, type Wire, type Wiring } from './wiring.ts';

interface PortsService extends Service<typeof methods>, Wiring {}

/** How many wires a value may pass, when each listener emits at once, before a loop drops it. */
const MOST_HOPS = 32;
/** The pace of a wire that is part of a loop. It also holds listeners that emit later, or twice. */
const MOST_IN_A_SECOND = 30;

export default function createPortsService(host: ServiceHost): PortsService {
  const wiring = createWiring(host);
  const looping = computed(() => wiring.wires.value.filter((wire) => isInLoop(wire, wiring.wires.value)));
  const allowInLoop = createKeyedRateLimiter({
    burst: MOST_IN_A_SECOND,
    refill: MOST_IN_A_SECOND,
    intervalMs: 1000,
  });
  const warned = new Set<string>();

  /** Only a card's own frame receives, so an open fullscreen view does not double the delivery. */
  const receiverOf = ({ to }: Wire): Caller | undefined =>
    host.callers.value.findLast(
      ({ slug, cardId: copy, view }) => slug === to.node.manifest.slug && copy === to.node.id && !view,
    );

  function warnOnce({ key, from, to }: Wire, trouble: string): void {
    if (warned.has(key + trouble)) return;
    warned.add(key + trouble);
    host.toast(`The wire from ${from.node.label} to ${to.node.label} ${trouble}.`, { tone: 'error' });
  }

  function deliver(wire: Wire, value: Json, hops: number): void {
    const receiver = receiverOf(wire);
    if (!receiver) return;
    if (!carries(wire.to.port, value)) {
      warnOnce(wire, `dropped a value: ${wire.to.port.label} takes ${portKind(wire.to.port)} values`);
    } else if (looping.value.includes(wire) && (hops > MOST_HOPS || !allowInLoop(wire.key))) {
      warnOnce(wire, 'is part of a loop, so a value that kept going round was dropped');
    } else {
      const from = wire.from.node.manifest.slug;
      sendOnceMounted([receiver], 'input', { input: wire.to.port.id, value, from, cause: { hops } });
    }
  }

  /** Tells a card whenever one of its wires has a new receiver. */
  const watch = watchOnce((caller) => {
    let known = new Map<string, Caller | undefined>();
    return effect(() => {
      const own = wiring.wires.value.filter((wire) => startsAt(wire, caller));
      for (const wire of own) {
        const receiver = receiverOf(wire);
        if (!receiver || known.get(wire.key) === receiver) continue;
        sendOnceMounted([caller, receiver], 'wire', { output: wire.from.port.id, cause: { wire: wire.key } });
      }
      known = new Map(own.map((wire) => [wire.key, receiverOf(wire)]));
    });
  });

  return {
    ...wiring,
    methods,
    handlers: {
      async emit(caller, { output, value, cause }) {
        const port = caller.manifest.outputs.find(({ id }) => id === output);
        if (!port) throw new DeskshopError('not_found', `The manifest declares no output "${output}".`);
        if (!carries(port, value)) {
          throw new DeskshopError(
            'invalid_arguments',
            `The output "${output}" carries ${portKind(port)} values, but was given ${typeOf(value)}.`,
          );
        }
        await wiring.loaded(caller.slug);
        for (const wire of wiring.wires.value) {
          // What an `onWire` listener emits is for the new receiver alone: the others have it already.
          const wanted = wire.from.port.id === output && (cause?.wire ?? wire.key) === wire.key;
          if (wanted && startsAt(wire, caller)) deliver(wire, value, (cause?.hops ?? 0) + 1);
        }
      },
      watch: (caller) => (caller.view ? undefined : watch(caller)),
    },
  };
}

function startsAt({ from }: Wire, caller: Caller): boolean {
  return from.node.manifest.slug === caller.slug && from.node.id === caller.cardId;
}

/** Sends to the first frame when all have mounted. One that fails to mount shows that itself. */
function sendOnceMounted<Event extends keyof PortsContract['events']>(
  frames: [Caller, ...Caller[]],
  event: Event,
  data: PortsContract['events'][Event],
): void {
  Promise.all(frames.map((frame) => frame.mounted)).then(
    () => {
      if (frames.some((frame) => frame.signal.aborted)) return;
      frames[0].channel<PortsContract>('ports').send<keyof PortsContract['events']>(event, data);
    },
    () => undefined,
  );
}

function isInLoop(wire: Wire, wires: readonly Wire[]): boolean {
  const reached = new Set([wire.to.node.id]);
  for (const id of reached)
    for (const { from, to } of wires) if (from.node.id === id) reached.add(to.node.id);
  return reached.has(wire.from.node.id);
}
