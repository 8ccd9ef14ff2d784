import type { JSX } from 'preact';
import { clamp } from '../../common/math.ts';
import type { Wire, WireEnd } from '../../services/ports/wiring.ts';
import type { Box, Point } from '../geometry.ts';
import { type Anchor, createCurvePath, getEdgeAnchor } from './geometry.ts';
import { getSocketKey, getTintStyle, type PortSide, type Socket } from './sockets.ts';

interface WireLinesProps {
  wires: readonly Wire[];
  boxes: ReadonlyMap<string, Box>;
  width: number;
  /** The edge that each card's sockets are on. */
  edges: ReadonlyMap<string, number>;
  /** A wire that is being dragged. */
  draggedWire?: { socket: Socket; at: Point };
}

/**
 * Draws the wires. The drawing is hidden from screen readers, since the editor's panel lists the same wires.
 */
export function WireLines({ wires, boxes, width, edges, draggedWire }: WireLinesProps): JSX.Element {
  /** A wire ends at its socket, or at the card's edge if the socket is scrolled out of view. */
  function getAnchor(end: WireEnd, side: PortSide): Anchor | undefined {
    const card = boxes.get(end.node.id);
    const socket = boxes.get(getSocketKey(end, side));
    if (!card || !socket) return undefined;
    const anchor = getEdgeAnchor(socket, edges.get(end.node.id) ?? 1, 0.5);
    return { ...anchor, y: clamp(anchor.y, card.y, card.y + card.height) };
  }

  const dragStart = draggedWire && getAnchor(draggedWire.socket, draggedWire.socket.side);
  return (
    <svg class="ds-wire-lines" aria-hidden="true">
      {wires.map(({ key, from, to }) => {
        const start = getAnchor(from, 'outputs');
        const end = getAnchor(to, 'inputs');
        if (!start || !end) return null;
        return (
          <Line key={key} class="ds-wire" tint={getTintStyle(from)} from={start} to={end} width={width} />
        );
      })}
      {dragStart && (
        <Line
          class="ds-wire-dragged"
          tint={getTintStyle(draggedWire.socket)}
          width={width}
          from={dragStart}
          to={{ ...draggedWire.at, side: -dragStart.side }}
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
  const path = createCurvePath(from, to, props.width);
  return (
    <g class={props.class} style={props.tint}>
      <path class="ds-wire-casing" d={path} />
      <path d={path} />
      <circle cx={from.x} cy={from.y} r={5} />
      <path class="ds-wire-head" d={`M${to.x} ${to.y}l${to.side * 9} -5v10Z`} />
    </g>
  );
}
