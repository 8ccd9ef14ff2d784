import { batch, type Signal } from '@preact/signals';
import { clamp } from '../../common/math.ts';
import { trackDrag } from '../../ui/drag.ts';
import { type Box, directionOf, type Point } from '../plane.ts';
import type { BoardState } from './board-state.ts';
import type { Change } from './change.ts';
import { dropper, nudge, resize, stretch } from './moves.ts';

/** A drag this close to the top or bottom scrolls the board. */
const SCROLL_ZONE = 40;

/** Lets the pointer carry a card. `held` has its box for as long as it does. */
export function startMove(
  press: PointerEvent,
  board: BoardState,
  id: string,
  held: Signal<Box | undefined>,
): void {
  const situation = board.situationOf(id);
  if (!situation) return;
  const { place, screen } = situation;
  const drop = dropper(situation);
  drag(press, board, held, (travel, pointer) => {
    const x = clamp(place.x + travel.x, -place.width / 2, screen.width - place.width / 2);
    held.value = { ...place, x, y: Math.max(0, place.y + travel.y) };
    return drop(pointer, held.value);
  });
}

/** Lets the pointer pull a card's corner: the left one on the rail, where cards keep to the right. */
export function startResize(
  press: PointerEvent,
  board: BoardState,
  id: string,
  held: Signal<Box | undefined>,
): void {
  const situation = board.situationOf(id);
  if (!situation) return;
  const { place } = situation;
  drag(press, board, held, (travel) => {
    const width = place.width + (place.floating ? travel.x : -travel.x);
    const change = resize(situation, { width, height: place.height + travel.y });
    // It stays under the pointer, even if its new size sends it to another column on release.
    const box = { ...place, ...change.set.size, ...(situation.stacked && { width: place.width }) };
    held.value = { ...box, x: place.floating ? place.x : place.x + place.width - box.width };
    return change;
  });
}

/** Arrow keys move a card, or resize it. */
export function pressArrow(event: KeyboardEvent, board: BoardState, id: string, resizing: boolean): void {
  const direction = directionOf(event);
  const situation = direction && board.situationOf(id);
  if (!situation) return;
  event.preventDefault();
  board.apply((resizing ? stretch : nudge)(situation, direction));
}

/** Shows what `changeFor` gives as a draft, and stores it on release. Its arguments are in board coordinates. */
function drag(
  press: PointerEvent,
  board: BoardState,
  held: Signal<Box | undefined>,
  changeFor: (travel: Point, pointer: Point) => Change,
): void {
  const scroller = board.element.current;
  if (!scroller) return;
  const frame = scroller.getBoundingClientRect();
  const onBoard = ({ clientX, clientY }: PointerEvent): Point => ({
    x: Math.round(clientX - frame.left),
    y: Math.round(clientY - frame.top + scroller.scrollTop),
  });
  const origin = onBoard(press);
  const lowest = scroller.scrollHeight - scroller.clientHeight;
  let last = press;
  let scrolling = 0;

  const update = (): void =>
    batch(() => {
      const pointer = onBoard(last);
      const change = changeFor({ x: pointer.x - origin.x, y: pointer.y - origin.y }, pointer);
      // The other cards are laid out again only when the outcome differs.
      if (outcome(change) !== outcome(board.draft.value)) board.draft.value = change;
    });

  const depth = (): number =>
    last.clientY - clamp(last.clientY, frame.top + SCROLL_ZONE, frame.bottom - SCROLL_ZONE);
  const scroll = (): void => {
    const before = scroller.scrollTop;
    scroller.scrollTop = clamp(before + depth() / 2, 0, lowest);
    scrolling = scroller.scrollTop === before ? 0 : requestAnimationFrame(scroll);
    if (scrolling) update();
  };

  trackDrag(press, {
    move(_dx, _dy, event) {
      last = event;
      if (depth() !== 0) scrolling ||= requestAnimationFrame(scroll);
      update();
    },
    end(committed) {
      cancelAnimationFrame(scrolling);
      const change = board.draft.value;
      batch(() => {
        board.draft.value = undefined;
        held.value = undefined;
        if (committed) board.apply(change);
      });
    },
  });
}

function outcome(change: Change | undefined): string {
  return JSON.stringify(change);
}
