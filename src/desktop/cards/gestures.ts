import { batch, type Signal } from '@preact/signals';
import { clamp } from '../../common/math.ts';
import { trackDrag } from '../../ui/drag.ts';
import { type Box, getArrowDirection, type Point } from '../geometry.ts';
import type { BoardState } from './board-state.ts';
import type { CardChange } from './card-change.ts';
import { createDropResolver, moveByKey, resize, resizeByKey } from './moves.ts';

/** A drag this close to the top or bottom scrolls the board. */
const SCROLL_ZONE = 40;

/** Starts moving a card with the pointer. `dragBox` holds the card's box until the drag ends. */
export function startMove(
  press: PointerEvent,
  board: BoardState,
  id: string,
  dragBox: Signal<Box | undefined>,
): void {
  const context = board.getDragContext(id);
  if (!context) return;
  const { rect, screen } = context;
  const resolveDrop = createDropResolver(context);
  trackCardDrag(press, board, dragBox, (delta, pointer) => {
    const x = clamp(rect.x + delta.x, -rect.width / 2, screen.width - rect.width / 2);
    dragBox.value = { ...rect, x, y: Math.max(0, rect.y + delta.y) };
    return resolveDrop(pointer, dragBox.value);
  });
}

/**
 * Starts resizing a card by its bottom corner. Docked cards are right-aligned, so theirs is the left corner.
 */
export function startResize(
  press: PointerEvent,
  board: BoardState,
  id: string,
  dragBox: Signal<Box | undefined>,
): void {
  const context = board.getDragContext(id);
  if (!context) return;
  const { rect } = context;
  trackCardDrag(press, board, dragBox, (delta) => {
    const width = rect.width + (rect.floating ? delta.x : -delta.x);
    const change = resize(context, { width, height: rect.height + delta.y });
    // The corner stays under the pointer, even if the new size moves the card to another column on release.
    const box = { ...rect, ...change.set.size, ...(context.stacked && { width: rect.width }) };
    dragBox.value = { ...box, x: rect.floating ? rect.x : rect.x + rect.width - box.width };
    return change;
  });
}

/** Arrow keys move a card, or resize it. */
export function handleArrowKey(event: KeyboardEvent, board: BoardState, id: string, resizing: boolean): void {
  const direction = getArrowDirection(event);
  const context = direction && board.getDragContext(id);
  if (!context) return;
  event.preventDefault();
  board.apply(resizing ? resizeByKey(context, direction) : moveByKey(context, direction));
}

/**
 * Shows the result of `getChange` as a draft, and stores it on release. Its arguments are in board
 * coordinates.
 */
function trackCardDrag(
  press: PointerEvent,
  board: BoardState,
  dragBox: Signal<Box | undefined>,
  getChange: (delta: Point, pointer: Point) => CardChange,
): void {
  const scroller = board.element.current;
  if (!scroller) return;
  const bounds = scroller.getBoundingClientRect();
  const toBoardPoint = ({ clientX, clientY }: PointerEvent): Point => ({
    x: Math.round(clientX - bounds.left),
    y: Math.round(clientY - bounds.top + scroller.scrollTop),
  });
  const origin = toBoardPoint(press);
  const maxScrollTop = scroller.scrollHeight - scroller.clientHeight;
  let lastEvent = press;
  let scrollRequest = 0;

  const update = (): void =>
    batch(() => {
      const pointer = toBoardPoint(lastEvent);
      const change = getChange({ x: pointer.x - origin.x, y: pointer.y - origin.y }, pointer);
      // The other cards are laid out again only when the draft changes.
      if (JSON.stringify(change) !== JSON.stringify(board.draft.value)) board.draft.value = change;
    });

  const getScrollZoneDepth = (): number =>
    lastEvent.clientY - clamp(lastEvent.clientY, bounds.top + SCROLL_ZONE, bounds.bottom - SCROLL_ZONE);
  const scroll = (): void => {
    const before = scroller.scrollTop;
    scroller.scrollTop = clamp(before + getScrollZoneDepth() / 2, 0, maxScrollTop);
    scrollRequest = scroller.scrollTop === before ? 0 : requestAnimationFrame(scroll);
    if (scrollRequest) update();
  };

  trackDrag(press, {
    move(_dx, _dy, event) {
      lastEvent = event;
      if (getScrollZoneDepth() !== 0 && !scrollRequest) scrollRequest = requestAnimationFrame(scroll);
      update();
    },
    end(committed) {
      cancelAnimationFrame(scrollRequest);
      const change = board.draft.value;
      batch(() => {
        board.draft.value = undefined;
        dragBox.value = undefined;
        if (committed) board.apply(change);
      });
    },
  });
}
