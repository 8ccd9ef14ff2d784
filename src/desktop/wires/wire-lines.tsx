import type { JSX } from 'preact';
import type { Wire, WireEnd } from '../../services/ports/wiring.ts';
import type { Box, Point } from '../geometry.ts';
import { type Anchor, createCurvePath, getEdgeAnchor, getFacingSides } from './geometry.ts';
import { getSocketKey, getTintStyle, type PortSide, type Socket } from './sockets.ts';

interface WireLinesProps {
  wires: readonly Wire[];
  boxes: ReadonlyMap<string, Box>;
  width: number;
  /** The edge that each card's sockets are on, while those are shown. */
  edges?: ReadonlyMap<string, number>;
  /** A wire that is being dragged. */
  draggedWire?: { socket: Socket; at: Point };
}

/**
 * Draws the wires. The drawing is hidden from screen readers, since the editor's panel lists the same wires.
 */
export function WireLines({ wires, boxes, width, edges, draggedWire }: WireLinesProps): JSX.Element {
  /**
   * A wire ends at its socket while sockets are shown. Otherwise wires are spaced along the edge that faces
   * the other card.
   */
  function getAnchor(end: WireEnd, side: PortSide, facing: number): Anchor | undefined {
    const card = boxes.get(end.node.id);
    const socket = boxes.get(getSocketKey(end, side));
    if (!card) return undefined;
    if (socket) {
      const anchor = getEdgeAnchor(socket, edges?.get(end.node.id) ?? facing, 0.5);
      return { ...anchor, y: Math.min(Math.max(anchor.y, card.y), card.y + card.height) };
    }
    const ports = [...end.node.manifest.inputs, ...end.node.manifest.outputs];
    return getEdgeAnchor(card, facing, (ports.indexOf(end.port) + 1) / (ports.length + 1));
  }

  const dragStart = draggedWire && getAnchor(draggedWire.socket, draggedWire.socket.side, 1);
  return (
    <svg class="ds-wire-lines" aria-hidden="true">
      {wires.map(({ key, from, to }) => {
        const source = boxes.get(from.node.id);
        const target = boxes.get(to.node.id);
        if (!source || !target) return null;
        const [fromSide, toSide] = getFacingSides(source, target, width);
        const start = getAnchor(from, 'outputs', fromSide);
        const end = getAnchor(to, 'inputs', toSide);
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
