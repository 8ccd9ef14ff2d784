import { getPortKind, type PortKind } from '../../services/ports/port-types.ts';
import type { WiredCard, WireEnd } from '../../services/ports/wiring.ts';

export type PortSide = 'inputs' | 'outputs';

/** A port of a card, as the user sees it. */
export interface Socket extends WireEnd {
  key: string;
  side: PortSide;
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

export function getSocketKey({ node, port }: WireEnd, side: PortSide): string {
  return JSON.stringify([node.id, side, port.id]);
}

export function getSockets(node: WiredCard, side: PortSide): Socket[] {
  return node.manifest[side].map((port) => ({ node, port, side, key: getSocketKey({ node, port }, side) }));
}

export function formatPortName({ node, port }: WireEnd): string {
  return `${node.label}: ${port.label}`;
}

/** Each type has a colour, which its sockets and wires share. */
export function getTintStyle({ port }: WireEnd): Record<string, number> {
  return { '--ds-hue': HUES[getPortKind(port)] };
}
