import { computed, effect } from '@preact/signals';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { createKeyedRateLimiter } from '../../common/rate-limit.ts';
import { watchOnce } from '../helpers/watch-once.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { methods, type PortsContract } from './contract.ts';
import { acceptsValue, getJsonType, getPortKind } from './port-types.ts';
import { createWiring, type Wire, type Wiring } from './wiring.ts';

interface PortsService extends Service<typeof methods>, Wiring {}

/**
 * How many wires of a loop a value may pass through, when each listener emits synchronously, before it is
 * dropped.
 */
const MAX_HOPS = 32;
/**
 * The rate limit of a wire that is part of a loop. Unlike the hop count, it also stops listeners that emit
 * later, or twice.
 */
const MAX_LOOP_VALUES_PER_SECOND = 30;

export default function createPortsService(host: ServiceHost): PortsService {
  const wiring = createWiring(host);
  const looping = computed(() => wiring.wires.value.filter((wire) => isInLoop(wire, wiring.wires.value)));
  const allowInLoop = createKeyedRateLimiter({
    burst: MAX_LOOP_VALUES_PER_SECOND,
    refill: MAX_LOOP_VALUES_PER_SECOND,
    intervalMs: 1000,
  });
  const warned = new Set<string>();

  /** Only a card's own frame receives, so an open fullscreen view does not double the delivery. */
  const findReceiver = ({ to }: Wire): Caller | undefined =>
    host.callers.value.findLast(
      ({ slug, cardId, view }) => slug === to.node.manifest.slug && cardId === to.node.id && !view,
    );

  function warnOnce({ key, from, to }: Wire, problem: string): void {
    if (warned.has(key + problem)) return;
    warned.add(key + problem);
    host.toast(`The wire from ${from.node.label} to ${to.node.label} ${problem}.`, { tone: 'error' });
  }

  function deliver(wire: Wire, value: Json, hops: number): void {
    const receiver = findReceiver(wire);
    if (!receiver) return;
    if (!acceptsValue(wire.to.port, value)) {
      warnOnce(wire, `dropped a value: ${wire.to.port.label} takes ${getPortKind(wire.to.port)} values`);
    } else if (looping.value.includes(wire) && (hops > MAX_HOPS || !allowInLoop(wire.key))) {
      warnOnce(wire, 'is part of a loop, so a value that kept circulating was dropped');
    } else {
      const from = wire.from.node.manifest.slug;
      sendOnceMounted([receiver], 'input', { input: wire.to.port.id, value, from, cause: { hops } });
    }
  }

  /** Notifies a card whenever one of its wires has a new receiver. */
  const watch = watchOnce((caller) => {
    let known = new Map<string, Caller | undefined>();
    return effect(() => {
      const outgoing = wiring.wires.value.filter((wire) => isSender(wire, caller));
      for (const wire of outgoing) {
        const receiver = findReceiver(wire);
        if (!receiver || known.get(wire.key) === receiver) continue;
        sendOnceMounted([caller, receiver], 'wire', { output: wire.from.port.id, cause: { wire: wire.key } });
      }
      known = new Map(outgoing.map((wire) => [wire.key, findReceiver(wire)]));
    });
  });

  return {
    ...wiring,
    methods,
    handlers: {
      async emit(caller, { output, value, cause }) {
        const port = caller.manifest.outputs.find(({ id }) => id === output);
        if (!port) throw new DeskshopError('not_found', `The manifest declares no output "${output}".`);
        if (!acceptsValue(port, value)) {
          throw new DeskshopError(
            'invalid_arguments',
            `The output "${output}" carries ${getPortKind(port)} values, but was given ${getJsonType(value)}.`,
          );
        }
        await wiring.loaded(caller.slug);
        for (const wire of wiring.wires.value) {
          // What an `onWire` listener emits is for the new receiver alone: the others have it already.
          const matches = wire.from.port.id === output && (cause?.wire ?? wire.key) === wire.key;
          if (matches && isSender(wire, caller)) deliver(wire, value, (cause?.hops ?? 0) + 1);
        }
      },
      watch: (caller) => (caller.view ? undefined : watch(caller)),
    },
  };
}

function isSender({ from }: Wire, caller: Caller): boolean {
  return from.node.manifest.slug === caller.slug && from.node.id === caller.cardId;
}

/** Sends to the first frame when all have mounted. A frame that fails to mount reports that itself. */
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
