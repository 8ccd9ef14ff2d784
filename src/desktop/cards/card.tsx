import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { lazy } from '../../ui/lazy.tsx';
import type { DesktopContext } from '../context.ts';
import { withEditing } from '../editing/load.ts';
import type { Box, Point } from '../geometry.ts';
import { getStatus, InstanceStatus } from '../instance-status.tsx';
import { onMenuRequest } from '../menus/triggers.ts';
import { useInstance } from '../use-instance.ts';
import type { BoardCard, BoardState } from './board-state.ts';
import './card.css';

const CardControls = lazy(async () => (await import('./card-controls.tsx')).CardControls);

/** The box is spread into separate props, so that a card that has not moved is not rendered again. */
interface CardProps extends Partial<Box> {
  desktop: DesktopContext;
  card: BoardCard;
  /** The card's index in the order on screen. */
  index: number;
  /** True while another page is shown. */
  away: boolean;
  /** True while the card is more than a screen away from the card that is being dragged. */
  farFromDrag: boolean;
  inFront: boolean;
  menuOpen: boolean;
  highlighted: boolean;
  /** Set once the card has been removed, and called when its widget has been torn down. */
  onStopped?(): void;
}

export function CardView(props: CardProps): JSX.Element {
  const { desktop, card, away, onStopped } = props;
  const { id, widget } = card;
  const { board } = desktop;
  const { layout, safe } = desktop.registry;
  const element = useRef<HTMLDivElement>(null);
  const heldBox = useSignal<Box>();
  const blockedBySafeMode = safe && !!widget.record;
  const inactive = card.paused || blockedBySafeMode;

  function raise(): void {
    board.front.value = id;
  }
  function remove(): void {
    withEditing(({ removeCard }) => removeCard(desktop, id));
  }
  function openMenu(at?: Point): void {
    const anchor =
      element.current?.querySelector<HTMLElement>(':scope > .ds-card-tools [aria-haspopup]') ??
      element.current;
    // Android reports a finger that rests on a handle as a request for a menu.
    if (anchor && !anchor.closest('[data-dragging], [inert]')) {
      board.menu.value = { kind: 'card', id, anchor, at, instance };
    }
  }

  const instance = useInstance(element, {
    start: (container) => desktop.registry.mount(card, container, { onActivate: raise, onMenu: openMenu }),
    stopped: inactive || !!onStopped,
    onStopped,
    containerClass: 'desktop-mode-widgets__card-body',
  });
  const state = inactive ? 'paused' : getStatus(instance.value);
  useLayoutEffect(() => {
    if (state !== 'loading') return;
    board.loadingCount.value++;
    return () => void board.loadingCount.value--;
  }, [state]);

  // A removed card no longer has a box, so it keeps its last one during the teardown.
  const box = useRef<Partial<Box>>(props);
  if (!onStopped) box.current = heldBox.value ?? props;
  const { x, y, width, height } = box.current;
  useLayoutEffect(() => notifyCardsMoved(board), [x, y, width, height, away, onStopped]);

  return (
    // biome-ignore lint/a11y/useSemanticElements: a card is not a form control, and its name is not unique
    <div
      ref={element}
      class={`ds-card desktop-mode-widgets__card ${widget.themed ? '' : 'ds-dark'}`}
      role="group"
      aria-label={widget.label}
      inert={away}
      {...(onStopped
        ? { 'data-leaving': '' }
        : {
            'data-slug': widget.slug,
            'data-widget-id': widget.id,
            'data-card-id': card.publicId,
            'data-state': state,
          })}
      data-far={props.farFromDrag ? '' : undefined}
      data-front={props.inFront ? '' : undefined}
      data-held={heldBox.value && ''}
      data-highlighted={props.highlighted ? '' : undefined}
      style={{
        translate: `${x}px ${y}px`,
        width: `${width}px`,
        height: `${height}px`,
        readingOrder: props.index,
      }}
      onPointerDown={raise}
      onFocusIn={raise}
      onContextMenu={onMenuRequest(openMenu)}
    >
      {board.hasStarted.value && (
        <CardControls
          desktop={desktop}
          id={id}
          heldBox={heldBox}
          label={widget.label}
          resizable={widget.resizable}
          menuOpen={props.menuOpen}
          openMenu={openMenu}
        />
      )}
      {onStopped ? null : inactive ? (
        <div class="ds-cover">
          <strong>{widget.label}</strong>
          <p>{blockedBySafeMode ? 'Not running in safe mode' : 'Paused'}</p>
          <div class="ds-cover-actions">
            <button
              type="button"
              class="ds-button ds-button-small"
              onClick={() => (blockedBySafeMode ? remove() : layout.update(id, { paused: undefined }))}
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
          compact
          onRemove={remove}
        />
      )}
    </div>
  );
}

/** Dispatches `ds-arrange` on the stage, so that wires and the scene can follow the cards' positions. */
export function notifyCardsMoved({ element }: BoardState): void {
  element.current?.parentElement?.dispatchEvent(new Event('ds-arrange'));
}
