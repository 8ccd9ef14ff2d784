import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import { isComposing } from '../../common/keyboard.ts';
import { getPortKind } from '../../services/ports/port-types.ts';
import createPortsService from '../../services/ports/service.ts';
import { findConnectionError } from '../../services/ports/wiring.ts';
import { trackDrag } from '../../ui/drag.ts';
import type { DesktopContext } from '../context.ts';
import type { Box, Point } from '../geometry.ts';
import { getSocketSide } from './geometry.ts';
import { WirePanel } from './panel.tsx';
import { formatPortName, getSockets, getTintStyle, type PortSide, type Socket } from './sockets.ts';
import { useBoxes } from './use-boxes.ts';
import { WireLines } from './wire-lines.tsx';
import './wires.css';
import './editor.css';

const SIDES: PortSide[] = ['inputs', 'outputs'];

/**
 * Shows every card's sockets. The user connects two by dragging between them, or by clicking one and then the
 * other.
 */
export function WireEditor({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const wiring = desktop.registry.getService(createPortsService);
  const layer = useRef<HTMLDivElement>(null);
  const boxes = useBoxes(layer, desktop.board.cards.value);
  const [selected, setSelected] = useState<Socket>();
  const [pointer, setPointer] = useState<Point>();
  const [announcement, setAnnouncement] = useState('');
  const dragged = useRef(false);
  const nodes = wiring.nodes.value;
  const sockets = nodes.flatMap((node) => SIDES.flatMap((side) => getSockets(node, side)));

  const cardId = desktop.wiringCardId.value;
  useLayoutEffect(() => {
    if (cardId) desktop.revealCard(cardId);
  }, [cardId]);

  async function connect(a: Socket, b: Socket): Promise<void> {
    const [from, to] = a.side === 'outputs' ? [a, b] : [b, a];
    setSelected(undefined);
    try {
      await wiring.connect(from, to);
      setAnnouncement(`Connected ${formatPortName(from)} to ${formatPortName(to)}.`);
    } catch (error) {
      desktop.toasts.show(errorMessage(error), { tone: 'error' });
    }
  }

  function isCompatible(socket: Socket): boolean {
    if (!selected || selected.key === socket.key) return true;
    if (selected.side === socket.side) return false;
    const [from, to] = selected.side === 'outputs' ? [selected, socket] : [socket, selected];
    return !findConnectionError(from, to);
  }

  function onSocketClick(socket: Socket, event: MouseEvent): void {
    // A drag also ends with a click, which is ignored. A click from the keyboard has a `detail` of 0.
    if (dragged.current && event.detail > 0) return;
    if (selected && selected.side !== socket.side) void connect(selected, socket);
    else setSelected(selected?.key === socket.key ? undefined : socket);
  }

  function startDrag(socket: Socket, start: PointerEvent): void {
    let dropTarget: Socket | undefined;
    dragged.current = false;
    trackDrag(start, {
      move(_dx, _dy, { clientX, clientY }) {
        const origin = layer.current?.getBoundingClientRect();
        const root = layer.current?.getRootNode() as Document | ShadowRoot | undefined;
        const key = root?.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-socket]')
          ?.dataset.socket;
        dropTarget = sockets.find((other) => other.key === key && other.side !== socket.side);
        dragged.current = true;
        setSelected(socket);
        setPointer(origin && { x: clientX - origin.x, y: clientY - origin.y });
      },
      end(committed) {
        setSelected(undefined);
        setPointer(undefined);
        if (committed && dropTarget) void connect(socket, dropTarget);
      },
    });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || isComposing(event)) return;
    event.stopPropagation();
    if (selected) setSelected(undefined);
    else desktop.wiringCardId.value = undefined;
  }

  const renderSocket = (socket: Socket): JSX.Element => (
    <button
      key={socket.key}
      type="button"
      class={`ds-socket ds-socket-${socket.side}`}
      style={getTintStyle(socket)}
      data-socket={socket.key}
      data-unfit={isCompatible(socket) ? undefined : ''}
      aria-label={`${formatPortName(socket)}, ${getPortKind(socket.port)} ${socket.side.slice(0, -1)}`}
      aria-pressed={selected?.key === socket.key}
      title={`${socket.port.label} (${getPortKind(socket.port)})`}
      onPointerDown={(event) => startDrag(socket, event)}
      onClick={(event) => onSocketClick(socket, event)}
    >
      <span>{socket.port.label}</span>
    </button>
  );

  const width = layer.current?.clientWidth ?? 0;
  const placed = nodes.flatMap((node) => {
    const box = boxes.get(node.id);
    return box ? { node, box } : [];
  });
  /** A card's sockets face the cards that it is wired to, so that no wire has to pass behind it. */
  function getSocketEdge(id: string, box: Box): number {
    const partners = wiring.wires.value.flatMap(({ from, to }) => {
      if (from.node.id === id) return boxes.get(to.node.id) ?? [];
      return to.node.id === id ? (boxes.get(from.node.id) ?? []) : [];
    });
    const others = placed.flatMap((other) => (other.box === box ? [] : other.box));
    return getSocketSide(box, partners.length > 0 ? partners : others, width);
  }
  const drawing = {
    boxes,
    width,
    edges: new Map(placed.map(({ node, box }) => [node.id, getSocketEdge(node.id, box)])),
  };

  return (
    <>
      <WirePanel
        desktop={desktop}
        wiring={wiring}
        sockets={sockets}
        announcement={announcement}
        connect={connect}
        onKeyDown={onKeyDown}
      />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it handles Escape for the sockets inside */}
      <div ref={layer} class="ds-wires" onKeyDown={onKeyDown}>
        {placed.map(({ node, box }) => (
          <div
            key={node.id}
            class={`ds-sockets ${drawing.edges.get(node.id) === 1 ? 'ds-sockets-right' : ''}`}
            style={{ translate: `${box.x}px ${box.y}px`, width: `${box.width}px`, height: `${box.height}px` }}
          >
            <strong>{node.label}</strong>
            <div>{sockets.filter((socket) => socket.node === node).map(renderSocket)}</div>
          </div>
        ))}
        <WireLines
          {...drawing}
          wires={wiring.wires.value}
          draggedWire={selected && pointer && { socket: selected, at: pointer }}
        />
      </div>
    </>
  );
}
