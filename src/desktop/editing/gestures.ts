import { batch, type Signal } from '@preact/signals';
import { clamp } from '../../common/math.ts';
import type { DragHandlers } from '../../ui/drag.ts';
import { type Boxes, GAP } from '../cards/geometry.ts';
import { toScreenBox } from '../cards/grid.ts';
import type { DesktopContext } from '../context.ts';
import type { Box, Point } from '../geometry.ts';
import { getCardContext, moveCardToPage, placeCard } from './card-edits.ts';
import { drop, moveByKey, resize, resizeByKey, roundToStep, snap } from './moves.ts';
import { isSameBox } from './placements.ts';

/** A card that is being dragged. `heldBox` is where it is drawn until the drag ends. */
interface HeldCard {
  desktop: DesktopContext;
  id: string;
  heldBox: Signal<Box | undefined>;
}

/** Where a drag has got to. `plan` is called only when `target` changes, so most steps lay nothing out. */
interface DragStep {
  held: Box;
  target: Box;
  plan(): Boxes;
}

/** A drag this close to the top or bottom scrolls the board. */
const SCROLL_ZONE = 40;

/** Moves a card with the pointer, to another place or onto a page's tab. */
export function dragCard(held: HeldCard): DragHandlers | undefined {
  const context = getCardContext(held.desktop, held.id);
  if (!context) return undefined;
  const { card, box, grid } = context;
  const start = toScreenBox(box, card, grid);
  const scale = grid.width / grid.screenWidth;
  return createDrag(held, true, (delta) => {
    const target = snap(context, { x: box.x + delta.x * scale, y: box.y + delta.y });
    const x = clamp(start.x + delta.x, -start.width / 2, grid.screenWidth - start.width / 2);
    return { held: { ...start, x, y: start.y + delta.y }, target, plan: () => drop(context, target) };
  });
}

/** Resizes a card by its bottom left (-1) or bottom right (1) corner. */
export function dragCorner(held: HeldCard, side: number): DragHandlers | undefined {
  const context = getCardContext(held.desktop, held.id);
  if (!context) return undefined;
  const { card, box, grid } = context;
  const start = toScreenBox(box, card, grid);
  const { minWidth, minHeight, maxWidth, maxHeight } = card.widget.size;
  const roomOnSide = side < 0 ? start.x + start.width : grid.screenWidth - start.x;
  // A side that has hardly been dragged keeps its length, which need not be a whole number of steps.
  const getLength = (length: number, change: number): number =>
    roundToStep(change) === 0 ? length : roundToStep(length + change);
  return createDrag(held, false, (delta) => {
    const width = clamp(
      Math.min(start.width + side * delta.x, roomOnSide),
      Math.min(minWidth, start.width),
      maxWidth,
    );
    const height = clamp(start.height + delta.y, minHeight, maxHeight);
    const target = {
      ...box,
      width: getLength(box.width, grid.layout === 'narrow' ? side * delta.x : width - start.width),
      height: getLength(box.height, delta.y),
    };
    if (grid.layout === 'wide' && target.width > box.width) {
      target.width = clamp(target.width, box.width, roomOnSide - GAP);
    }
    return {
      held: { x: side < 0 ? start.x + start.width - width : start.x, y: start.y, width, height },
      target,
      plan: () => resize(context, target, side < 0),
    };
  });
}

/** Arrow keys move a card, or resize it. */
export function handleArrowKey(
  desktop: DesktopContext,
  id: string,
  direction: Point,
  resizing: boolean,
): void {
  const context = getCardContext(desktop, id);
  if (!context || (resizing && !context.card.widget.resizable)) return;
  placeCard(desktop, id, (resizing ? resizeByKey : moveByKey)(context, direction));
  desktop.board.revealed.value = { id };
}

/** Shows each step as a draft, and stores the last on release. `delta` includes how far the board has scrolled. */
function createDrag(
  { desktop, id, heldBox }: HeldCard,
  canChangePage: boolean,
  getStep: (delta: Point) => DragStep,
): DragHandlers | undefined {
  const { board } = desktop;
  const { pages } = desktop.registry.layout;
  const scroller = board.element.current;
  if (!scroller) return undefined;
  const bounds = scroller.getBoundingClientRect();
  const startScrollTop = scroller.scrollTop;
  let pointer = { dx: 0, dy: 0, y: 0 };
  let lastTarget: Box | undefined;
  let scrollRequest = 0;

  function update(): void {
    const scrolled = (scroller?.scrollTop ?? 0) - startScrollTop;
    const { held, target, plan } = getStep({
      x: Math.round(pointer.dx),
      y: Math.round(pointer.dy + scrolled),
    });
    const shownTarget = board.dropPageId.value ? undefined : target;
    batch(() => {
      heldBox.value = held;
      if (!isSameBox(shownTarget, lastTarget)) board.draft.value = shownTarget && { id, boxes: plan() };
    });
    lastTarget = shownTarget;
  }

  /** The board scrolls only in the direction of the drag, so that a press near its edge does not start it. */
  function getScrollSpeed(): number {
    const depth = pointer.y - clamp(pointer.y, bounds.top + SCROLL_ZONE, bounds.bottom - SCROLL_ZONE);
    const hasScrolled = scroller?.scrollTop !== startScrollTop;
    return !board.dropPageId.value && (hasScrolled || depth * pointer.dy > 0) ? depth / 2 : 0;
  }

  const scroll = (): void => {
    const before = scroller.scrollTop;
    // The held card lengthens the scrolling area, so the limit comes from the other cards.
    const end = (scroller.querySelector<HTMLElement>('.ds-cards')?.offsetHeight ?? 0) - scroller.clientHeight;
    scroller.scrollTop = clamp(before + getScrollSpeed(), 0, Math.max(end, before));
    scrollRequest = scroller.scrollTop === before ? 0 : requestAnimationFrame(scroll);
    if (scrollRequest) update();
  };

  function findPageAt({ clientX, clientY }: PointerEvent): string | undefined {
    if (!canChangePage || clientY >= bounds.top) return undefined;
    const root = scroller?.getRootNode() as Document | ShadowRoot;
    return root
      .elementFromPoint(clientX, clientY)
      ?.closest<HTMLElement>('[role="tab"][aria-selected="false"]')?.dataset.pageId;
  }

  return {
    move(dx, dy, event) {
      pointer = { dx, dy, y: event.clientY };
      board.dropPageId.value = findPageAt(event);
      if (getScrollSpeed() !== 0 && !scrollRequest) scrollRequest = requestAnimationFrame(scroll);
      update();
    },
    end(committed) {
      cancelAnimationFrame(scrollRequest);
      const boxes = board.draft.value?.boxes;
      const page = pages.list.value.find((other) => other.id === board.dropPageId.value);
      batch(() => {
        board.draft.value = undefined;
        board.dropPageId.value = undefined;
        heldBox.value = undefined;
        if (committed && page) moveCardToPage(desktop, id, page);
        else if (committed) placeCard(desktop, id, boxes);
      });
    },
  };
}
