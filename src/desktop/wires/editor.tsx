import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import { portKind } from '../../services/ports/port-types.ts';
import { connectionError, type Wiring } from '../../services/ports/wiring.ts';
import { trackDrag } from '../../ui/drag.ts';
import type { Desk } from '../desk.ts';
import type { Box, Point } from '../plane.ts';
import { socketSide } from './geometry.ts';
import { Panel } from './panel.tsx';
import { nameOf, type Side, type Socket, socketsOf, tintOf } from './sockets.ts';
import { useBoxes } from './use-boxes.ts';
import { WireLines } from './wire-lines.tsx';
import './editor.css';

const SIDES: Side[] = ['inputs', 'outputs'];

/** Shows every card's sockets. Two are joined by dragging between them, or by pressing one and then the other. */
export function Editor({ desk, wiring }: { desk: Desk; wiring: Wiring }): JSX.Element {
  const layer = useRef<HTMLDivElement>(null);
  const boxes = useBoxes(layer);
  const [held, setHeld] = useState<Socket>();
  const [pointer, setPointer] = useState<Point>();
  const [news, setNews] = useState('');
  const dragged = useRef(false);
  const nodes = wiring.nodes.value;
  const sockets = nodes.flatMap((node) => SIDES.flatMap((side) => socketsOf(node, side)));

  async function join(a: Socket, b: Socket): Promise<void> {
    const [from, to] = a.side === 'outputs' ? [a, b] : [b, a];
    setHeld(undefined);
    try {
      await wiring.connect(from, to);
      setNews(`Connected ${nameOf(from)} to ${nameOf(to)}.`);
    } catch (error) {
      desk.toasts.show(errorMessage(error), { tone: 'error' });
    }
  }

  function fits(socket: Socket): boolean {
    if (!held || held.key === socket.key) return true;
    if (held.side === socket.side) return false;
    return !(held.side === 'outputs' ? connectionError(held, socket) : connectionError(socket, held));
  }

  function press(socket: Socket, event: MouseEvent): void {
    // A drag ends in a click too. One from the keyboard has no `detail`.
    if (dragged.current && event.detail > 0) return;
    if (held && held.side !== socket.side) void join(held, socket);
    else setHeld(held?.key === socket.key ? undefined : socket);
  }

  function drag(socket: Socket, start: PointerEvent): void {
    let over: Socket | undefined;
    dragged.current = false;
    trackDrag(start, {
      move(_dx, _dy, { clientX, clientY }) {
        const origin = layer.current?.getBoundingClientRect();
        const root = layer.current?.getRootNode() as Document | ShadowRoot | undefined;
        const key = root?.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-socket]')
          ?.dataset.socket;
        over = sockets.find((other) => other.key === key && other.side !== socket.side);
        dragged.current = true;
        setHeld(socket);
        setPointer(origin && { x: clientX - origin.x, y: clientY - origin.y });
      },
      end(committed) {
        setHeld(undefined);
        setPointer(undefined);
        if (committed && over) void join(socket, over);
      },
    });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    if (held) setHeld(undefined);
    else desk.wiring.value = undefined;
  }

  const socketButton = (socket: Socket): JSX.Element => (
    <button
      key={socket.key}
      type="button"
      class={`ds-socket ds-socket-${socket.side}`}
      style={tintOf(socket)}
      data-socket={socket.key}
      data-unfit={fits(socket) ? undefined : ''}
      aria-label={`${nameOf(socket)}, ${portKind(socket.port)} ${socket.side.slice(0, -1)}`}
      aria-pressed={held?.key === socket.key}
      title={`${socket.port.label} (${portKind(socket.port)})`}
      onPointerDown={(event) => drag(socket, event)}
      onClick={(event) => press(socket, event)}
    >
      <span>{socket.port.label}</span>
    </button>
  );

  const width = layer.current?.clientWidth ?? 0;
  const placed = nodes.flatMap((node) => {
    const box = boxes.get(node.id);
    return box ? { node, box } : [];
  });
  /** A wired card faces the cards at its wires' other ends, so that no wire has to pass behind it. */
  function edgeOf(id: string, box: Box): number {
    const partners = wiring.wires.value.flatMap(({ from, to }) => {
      if (from.node.id === id) return boxes.get(to.node.id) ?? [];
      return to.node.id === id ? (boxes.get(from.node.id) ?? []) : [];
    });
    const others = placed.flatMap((other) => (other.box === box ? [] : other.box));
    return socketSide(box, partners.length > 0 ? partners : others, width);
  }
  const drawing = {
    boxes,
    width,
    edges: new Map(placed.map(({ node, box }) => [node.id, edgeOf(node.id, box)])),
  };

  return (
    <>
      <Panel desk={desk} wiring={wiring} sockets={sockets} news={news} join={join} onKeyDown={onKeyDown} />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it hears Escape for the sockets inside */}
      <div ref={layer} class="ds-wires ds-wires-editing" onKeyDown={onKeyDown}>
        <WireLines {...drawing} wires={wiring.wires.value} />
        {placed.map(({ node, box }) => (
          <div
            key={node.id}
            class={`ds-sockets ${drawing.edges.get(node.id) === 1 ? 'ds-sockets-right' : ''}`}
            style={{ translate: `${box.x}px ${box.y}px`, width: `${box.width}px`, height: `${box.height}px` }}
          >
            <strong>{node.label}</strong>
            <div>{sockets.filter((socket) => socket.node === node).map(socketButton)}</div>
          </div>
        ))}
        {held && pointer && <WireLines {...drawing} wires={[]} loose={{ socket: held, at: pointer }} />}
      </div>
    </>
  );
}
