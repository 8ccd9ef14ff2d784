import type { JSX } from 'preact';
import type { Wire, WireEnd } from '../../services/ports/wiring.ts';
import type { Box, Point } from '../plane.ts';
import { type Anchor, curve, facingSides, onEdge } from './geometry.ts';
import { type Side, type Socket, socketKey, tintOf } from './sockets.ts';

interface WireLinesProps {
  wires: readonly Wire[];
  boxes: ReadonlyMap<string, Box>;
  width: number;
  /** The edge that each card's sockets are on, while those are shown. */
  edges?: ReadonlyMap<string, number>;
  /** A wire that is being dragged. */
  loose?: { socket: Socket; at: Point };
}

/** The picture of the wires. The editor's list says the same in words. */
export function WireLines({ wires, boxes, width, edges, loose }: WireLinesProps): JSX.Element {
  /** At its socket while those are shown; otherwise spaced along the edge that faces the other card. */
  function anchorOf(end: WireEnd, side: Side, facing: number): Anchor | undefined {
    const card = boxes.get(end.node.id);
    const socket = boxes.get(socketKey(end, side));
    if (!card) return undefined;
    if (socket) {
      const anchor = onEdge(socket, edges?.get(end.node.id) ?? facing, 0.5);
      return { ...anchor, y: Math.min(Math.max(anchor.y, card.y), card.y + card.height) };
    }
    const ports = [...end.node.manifest.inputs, ...end.node.manifest.outputs];
    return onEdge(card, facing, (ports.indexOf(end.port) + 1) / (ports.length + 1));
  }

  const held = loose && anchorOf(loose.socket, loose.socket.side, 1);
  return (
    <svg class="ds-wire-lines" aria-hidden="true">
      {wires.map(({ key, from, to }) => {
        const [source, target] = [boxes.get(from.node.id), boxes.get(to.node.id)];
        if (!source || !target) return null;
        const [out, into] = facingSides(source, target, width);
        const [start, end] = [anchorOf(from, 'outputs', out), anchorOf(to, 'inputs', into)];
        return (
          start &&
          end && <Line key={key} class="ds-wire" tint={tintOf(from)} from={start} to={end} width={width} />
        );
      })}
      {held && (
        <Line
          class="ds-wire-loose"
          tint={tintOf(loose.socket)}
          width={width}
          from={held}
          to={{ ...loose.at, side: -held.side }}
        />
      )}
    </svg>
  );
}

function Line(props: {
  class: string;
  tint: Record<string, number>;
  from: Anchor;
  to: Anchor;
  width: number;
}): JSX.Element {
  const { from, to } = props;
  const path = curve(from, to, props.width);
  return (
    <g class={props.class} style={props.tint}>
      <path class="ds-wire-casing" d={path} />
      <path d={path} />
      <circle cx={from.x} cy={from.y} r={5} />
      <path class="ds-wire-head" d={`M${to.x} ${to.y}l${to.side * 9} -5v10Z`} />
    </g>
  );
}
