import { computed, effect, type ReadonlySignal, signal } from '@preact/signals';
import type { Port, WidgetManifest } from '../../bundle/bundle.ts';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import { WIRES_SPACE } from '../../protocol/data-keys.ts';
import { getCardLabel } from '../../store/cards.ts';
import type { Space } from '../../store/types.ts';
import { writeOrThrow } from '../helpers/spaces.ts';
import type { ServiceHost } from '../types.ts';
import { canConnect, getPortKind } from './port-types.ts';

/** A card that has ports. */
export interface WiredCard {
  id: string;
  /** Distinguishes the cards of one widget: "Chart", "Chart 2". */
  label: string;
  manifest: WidgetManifest;
}

/** One port of one card. */
export interface WireEnd {
  node: WiredCard;
  port: Port;
}

export interface Wire {
  key: string;
  from: WireEnd;
  to: WireEnd;
}

export interface Wiring {
  nodes: ReadonlySignal<readonly WiredCard[]>;
  /** The wires whose cards are both on the desktop. The others stay stored, and return with their cards. */
  wires: ReadonlySignal<readonly Wire[]>;
  /** Resolves once `wires` holds those that start at this bundle. */
  loaded(slug: string): Promise<unknown>;
  connect(from: WireEnd, to: WireEnd): Promise<void>;
  disconnect(wire: Wire): Promise<void>;
}

/** Returns the reason why two ends cannot be connected, or `undefined` if they can. */
export function findConnectionError(from: WireEnd, to: WireEnd): string | undefined {
  if (from.node.id === to.node.id) return 'A card cannot be wired to itself.';
  if (canConnect(from.port, to.port)) return undefined;
  return `${from.port.label} sends ${getPortKind(from.port)} values, but ${to.port.label} takes ${getPortKind(to.port)} values.`;
}

export function getWireKey(from: WireEnd, to: WireEnd): string {
  return JSON.stringify([from.node.id, from.port.id, to.node.id, to.port.id]);
}

/** Each wire is a separate record in the sending bundle's data, so tabs never overwrite each other's wires. */
export function createWiring(host: ServiceHost): Wiring {
  const spaces = new Map<string, Promise<Space>>();
  const stored = signal<ReadonlyMap<string, string[]>>(new Map());

  const nodes = computed(() =>
    host.layout.cards.value.flatMap((card): WiredCard[] => {
      const manifest = host.runnable.value.find((record) => record.manifest.id === card.widgetId)?.manifest;
      if (manifest?.type !== 'widget' || manifest.inputs.length + manifest.outputs.length === 0) return [];
      return [{ id: card.id, label: getCardLabel(manifest.label, card), manifest }];
    }),
  );

  function findEnd(cardId: unknown, side: 'inputs' | 'outputs', portId: unknown): WireEnd | undefined {
    const node = nodes.value.find(({ id }) => id === cardId);
    const port = node?.manifest[side].find(({ id }) => id === portId);
    return node && port && { node, port };
  }

  const wires = computed(() =>
    [...stored.value].flatMap(([slug, keys]) =>
      keys.flatMap((key): Wire[] => {
        const ids = tryParseJson(key);
        if (!Array.isArray(ids)) return [];
        const from = findEnd(ids[0], 'outputs', ids[1]);
        const to = findEnd(ids[2], 'inputs', ids[3]);
        const isValid = from?.node.manifest.slug === slug && to && !findConnectionError(from, to);
        return isValid && key === getWireKey(from, to) ? [{ key, from, to }] : [];
      }),
    ),
  );

  function publish(slug: string, keys: Iterable<string>): void {
    stored.value = new Map(stored.peek()).set(slug, [...keys].sort());
  }

  function openSpace(slug: string): Promise<Space> {
    const existing = spaces.get(slug);
    if (existing) return existing;
    const opening = host.data.open(slug, WIRES_SPACE).then((space) => {
      space.onChange(() => publish(slug, space.values.keys()));
      publish(slug, space.values.keys());
      return space;
    });
    opening.catch(() => spaces.delete(slug));
    spaces.set(slug, opening);
    return opening;
  }

  function closeAllBut(slugs: string[]): void {
    for (const [slug, opening] of spaces) {
      if (slugs.includes(slug)) continue;
      spaces.delete(slug);
      opening.then(
        (space) => {
          space.close();
          if (!spaces.has(slug)) publish(slug, []);
        },
        () => undefined,
      );
    }
  }

  let revisions: string[] = [];
  const stop = effect(() => {
    // A bundle's space is opened again when its code changes, because the old handle may have been detached.
    const unchanged = host.runnable.value.filter(({ revision }) => revisions.includes(revision));
    revisions = host.runnable.value.map(({ revision }) => revision);
    closeAllBut(unchanged.map(({ manifest }) => manifest.slug));
    for (const { manifest } of nodes.value) if (manifest.outputs.length > 0) void openSpace(manifest.slug);
  });
  onAbort(host.signal, () => {
    stop();
    closeAllBut([]);
  });

  async function write(from: WireEnd, key: string, text: string | undefined): Promise<void> {
    const { slug } = from.node.manifest;
    const space = await openSpace(slug);
    writeOrThrow(space, key, text, 'the wire');
    publish(slug, space.values.keys());
  }

  return {
    nodes,
    wires,
    loaded: openSpace,
    async connect(from, to) {
      const problem = findConnectionError(from, to);
      if (problem) throw new DeskshopError('invalid_arguments', problem);
      await write(from, getWireKey(from, to), '{}');
    },
    disconnect: ({ from, key }) => write(from, key, undefined),
  };
}
