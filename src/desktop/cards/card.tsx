import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from '../../ui/icon.tsx';
import type { Box } from '../plane.ts';
import { RunStatus, stateOf } from '../running.tsx';
import { useInstance } from '../use-instance.ts';
import type { CardRect } from './arrange.ts';
import type { BoardState, WidgetTile } from './board-state.ts';
import { pressArrow, startMove, startResize } from './gestures.ts';
import './card.css';

/** The place is spread into plain values, so that a card which stays where it is is not drawn again. */
interface CardProps extends Partial<CardRect> {
  board: BoardState;
  tile: WidgetTile;
  /** Its place in the order of the cards. */
  index: number;
  inFront: boolean;
  menuOpen: boolean;
  /** Set once it has been removed; called when its widget has been torn down. */
  onGone?(): void;
}

/** The range of `z-index` that cards have, between desktop icons and wires. */
const LAYERS = { docked: 2, front: 998, held: 999 };

export function Card(props: CardProps): JSX.Element {
  const { board, tile, index, floating, onGone } = props;
  const { id, widget } = tile;
  const { desk } = board;
  const { layout, safe } = desk.registry;
  const element = useRef<HTMLDivElement>(null);
  const held = useSignal<Box>();
  const heldBack = safe && !!widget.record;
  const resting = tile.paused || heldBack;
  const raise = (): void => {
    board.front.value = id;
  };

  const instance = useInstance(element, {
    start: (container) => desk.registry.mount(tile, container, { onActivate: raise }),
    stopped: resting || !!onGone,
    onStopped: onGone,
    containerClass: 'desktop-mode-widgets__card-body',
  });
  const state = resting ? 'paused' : stateOf(instance.value);

  // A removed card has no place any more, and keeps its last one while it is torn down.
  const box = useRef<Partial<Box>>(props);
  if (!onGone) box.current = held.value ?? props;
  const { x, y, width, height } = box.current;
  useLayoutEffect(() => tellOfMove(board), [x, y, width, height, onGone]);

  const openMenu = (event: MouseEvent): void => {
    event.preventDefault();
    board.menu.value = { id, anchor: event.currentTarget as HTMLElement, instance };
  };
  const onKeyDown = (event: KeyboardEvent, resizing: boolean): void => {
    if (event.key === 'Delete') board.remove(tile);
    else pressArrow(event, board, id, resizing);
  };
  const floatingLayer = props.inFront ? LAYERS.front : Math.min(LAYERS.docked + 1 + index, LAYERS.front);

  return (
    // biome-ignore lint/a11y/useSemanticElements: a card is no form control, and copies share a name
    <div
      ref={element}
      class={`ds-card desktop-mode-widgets__card ${widget.themed ? '' : 'ds-dark'}`}
      role="group"
      aria-label={widget.label}
      {...(onGone
        ? { 'data-leaving': '' }
        : { 'data-slug': widget.slug, 'data-widget-id': widget.id, 'data-card-id': id, 'data-state': state })}
      data-floating={floating ? '' : undefined}
      data-front={props.inFront ? '' : undefined}
      data-held={held.value && ''}
      style={{
        translate: `${x}px ${y}px`,
        width: `${width}px`,
        height: `${height}px`,
        zIndex: held.value ? LAYERS.held : floating ? floatingLayer : LAYERS.docked,
        readingOrder: index,
      }}
      onPointerDown={raise}
      onFocusIn={raise}
    >
      <div class="ds-card-tools">
        <button
          type="button"
          class="ds-card-grip"
          aria-label="Move"
          aria-describedby="ds-move-help"
          title={`Drag to move ${widget.label}`}
          onPointerDown={(event) => startMove(event, board, id, held)}
          onKeyDown={(event) => onKeyDown(event, event.shiftKey)}
          onContextMenu={openMenu}
        >
          <Icon path="M2 9.5h20M2 14.5h20" size={16} />
        </button>
        <button
          type="button"
          aria-label="Options"
          aria-haspopup="menu"
          aria-expanded={props.menuOpen}
          title="Options"
          onClick={openMenu}
        >
          <Icon name="more" size={16} />
        </button>
      </div>
      {onGone ? null : resting ? (
        <div class="ds-cover">
          <strong>{widget.label}</strong>
          <p>{heldBack ? 'Not running in safe mode' : 'Paused'}</p>
          <div class="ds-cover-actions">
            <button
              type="button"
              class="ds-button ds-button-small"
              onClick={() => (heldBack ? board.remove(tile) : layout.update(id, { paused: undefined }))}
            >
              {heldBack ? 'Remove' : 'Resume'}
            </button>
          </div>
        </div>
      ) : (
        <RunStatus
          desk={desk}
          slug={widget.slug}
          label={widget.label}
          instance={instance.value}
          onRemove={() => board.remove(tile)}
        />
      )}
      {widget.resizable && (
        <button
          type="button"
          class="ds-card-corner"
          aria-label="Resize"
          aria-describedby="ds-resize-help"
          tabIndex={-1}
          onPointerDown={(event) => startResize(event, board, id, held)}
          onKeyDown={(event) => onKeyDown(event, true)}
        />
      )}
    </div>
  );
}

/** Whatever is drawn over the cards listens for `ds-arrange` on the stage. */
export function tellOfMove({ element }: BoardState): void {
  element.current?.parentElement?.dispatchEvent(new Event('ds-arrange'));
}
