import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from '../../ui/icon.tsx';
import type { Box } from '../geometry.ts';
import { getStatus, InstanceStatus } from '../instance-view.tsx';
import { useInstance } from '../use-instance.ts';
import type { CardRect } from './arrange.ts';
import type { BoardCard, BoardState } from './board-state.ts';
import { handleArrowKey, startMove, startResize } from './gestures.ts';
import './card.css';

/** The rectangle is spread into separate props, so that a card that has not moved is not rendered again. */
interface CardProps extends Partial<CardRect> {
  board: BoardState;
  card: BoardCard;
  /** The card's index in the order on screen. */
  index: number;
  inFront: boolean;
  menuOpen: boolean;
  /** Set once the card has been removed, and called when its widget has been torn down. */
  onStopped?(): void;
}

/** The range of `z-index` that cards have, between desktop icons and wires. */
const LAYERS = { docked: 2, front: 998, dragged: 999 };

export function CardView(props: CardProps): JSX.Element {
  const { board, card, index, floating, onStopped } = props;
  const { id, widget } = card;
  const { desktop } = board;
  const { layout, safe } = desktop.registry;
  const element = useRef<HTMLDivElement>(null);
  const dragBox = useSignal<Box>();
  const blockedBySafeMode = safe && !!widget.record;
  const inactive = card.paused || blockedBySafeMode;
  const raise = (): void => {
    board.front.value = id;
  };

  const instance = useInstance(element, {
    start: (container) => desktop.registry.mount(card, container, { onActivate: raise }),
    stopped: inactive || !!onStopped,
    onStopped,
    containerClass: 'desktop-mode-widgets__card-body',
  });
  const state = inactive ? 'paused' : getStatus(instance.value);

  // A removed card no longer has a rectangle, so it keeps its last one during the teardown.
  const box = useRef<Partial<Box>>(props);
  if (!onStopped) box.current = dragBox.value ?? props;
  const { x, y, width, height } = box.current;
  useLayoutEffect(() => notifyCardsMoved(board), [x, y, width, height, onStopped]);

  const openMenu = (event: MouseEvent): void => {
    event.preventDefault();
    board.menu.value = { id, anchor: event.currentTarget as HTMLElement, instance };
  };
  const onKeyDown = (event: KeyboardEvent, resizing: boolean): void => {
    if (event.key === 'Delete') board.remove(card);
    else handleArrowKey(event, board, id, resizing);
  };
  const floatingLayer = props.inFront ? LAYERS.front : Math.min(LAYERS.docked + 1 + index, LAYERS.front);
  const layer = floating ? floatingLayer : LAYERS.docked;

  return (
    // biome-ignore lint/a11y/useSemanticElements: a card is not a form control, and its name is not unique
    <div
      ref={element}
      class={`ds-card desktop-mode-widgets__card ${widget.themed ? '' : 'ds-dark'}`}
      role="group"
      aria-label={widget.label}
      {...(onStopped
        ? { 'data-leaving': '' }
        : {
            'data-slug': widget.slug,
            'data-widget-id': widget.id,
            'data-card-id': card.publicId,
            'data-state': state,
          })}
      data-floating={floating ? '' : undefined}
      data-front={props.inFront ? '' : undefined}
      data-held={dragBox.value && ''}
      style={{
        translate: `${x}px ${y}px`,
        width: `${width}px`,
        height: `${height}px`,
        zIndex: dragBox.value ? LAYERS.dragged : layer,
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
          onPointerDown={(event) => startMove(event, board, id, dragBox)}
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
      {onStopped ? null : inactive ? (
        <div class="ds-cover">
          <strong>{widget.label}</strong>
          <p>{blockedBySafeMode ? 'Not running in safe mode' : 'Paused'}</p>
          <div class="ds-cover-actions">
            <button
              type="button"
              class="ds-button ds-button-small"
              onClick={() =>
                blockedBySafeMode ? board.remove(card) : layout.update(id, { paused: undefined })
              }
            >
              {blockedBySafeMode ? 'Remove' : 'Resume'}
            </button>
          </div>
        </div>
      ) : (
        <InstanceStatus
          desktop={desktop}
          slug={widget.slug}
          label={widget.label}
          instance={instance.value}
          onRemove={() => board.remove(card)}
        />
      )}
      {widget.resizable && (
        <button
          type="button"
          class="ds-card-corner"
          aria-label="Resize"
          aria-describedby="ds-resize-help"
          tabIndex={-1}
          onPointerDown={(event) => startResize(event, board, id, dragBox)}
          onKeyDown={(event) => onKeyDown(event, true)}
        />
      )}
    </div>
  );
}

/** Dispatches `ds-arrange` on the stage, so that wires and the scene can follow the cards' positions. */
export function notifyCardsMoved({ element }: BoardState): void {
  element.current?.parentElement?.dispatchEvent(new Event('ds-arrange'));
}
