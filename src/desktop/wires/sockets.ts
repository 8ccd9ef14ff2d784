import { kindOf, type PortKind } from '../../services/port-types.ts';
import type { End, Node } from '../../services/wiring.ts';

export type Side = 'inputs' | 'outputs';

/** A port of a card, as the user sees it. */
export interface Socket extends End {
  key: string;
  side: Side;
}

const HUES: Record<PortKind, number> = {
  number: 255,
  string: 150,
  boolean: 15,
  object: 305,
  array: 200,
  trigger: 60,
  any: 280,
};

export function socketKey({ node, port }: End, side: Side): string {
  return JSON.stringify([node.id, side, port.id]);
}

export function socketsOf(node: Node, side: Side): Socket[] {
  return node.manifest[side].map((port) => ({ node, port, side, key: socketKey({ node, port }, side) }));
}

export function nameOf({ node, port }: End): string {
  return `${node.label}: ${port.label}`;
}

/** Each type has a colour, which its sockets and wires share. */
export function tintOf({ port }: End): Record<string, number> {
  return { '--ds-hue': HUES[kindOf(port)] };
}
