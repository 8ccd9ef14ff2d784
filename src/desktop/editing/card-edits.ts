import { formatCount } from '../../common/format-count.ts';
import { SHARE_PREF } from '../../protocol/data-keys.ts';
import type { Page } from '../../store/types.ts';
import type { Arrangement } from '../cards/arrange.ts';
import type { BoardCard } from '../cards/board-state.ts';
import type { Boxes } from '../cards/geometry.ts';
import { toScreenBox } from '../cards/grid.ts';
import type { DesktopContext } from '../context.ts';
import { perform } from './history.ts';
import { getMoveContext, type MoveContext, tidy } from './moves.ts';
import { getPlacements, isSameBox } from './placements.ts';

export function getCardContext({ board }: DesktopContext, id: string): MoveContext<BoardCard> | undefined {
  const card = board.cards.value.find((other) => other.id === id);
  const arrangement = card && board.getArrangement(card.pageId);
  return arrangement && getMoveContext(arrangement, id);
}

/** Returns a function that stores the `changed` boxes, and returns the functions that revert that. */
function prepareUpdates(
  { registry }: DesktopContext,
  arrangement: Arrangement,
  changed: Boxes,
  fromRight?: true,
): () => (() => void)[] {
  const placements = [...getPlacements(arrangement, changed, fromRight)];
  return () =>
    placements.map(([id, placement]) => registry.layout.update(id, { [arrangement.grid.layout]: placement }));
}

/** Stores the result of moving or resizing a card. */
export function placeCard(desktop: DesktopContext, id: string, changed: Boxes | undefined): void {
  const context = getCardContext(desktop, id);
  const box = changed?.get(id);
  if (!context || !changed || !box || isSameBox(box, context.box)) return;
  const { card, grid } = context;
  const isResized = box.width !== context.box.width || box.height !== context.box.height;
  perform(desktop, {
    label: `${isResized ? 'resize' : 'move'} ${card.widget.label}`,
    pageId: card.pageId,
    layout: grid.layout,
    apply: prepareUpdates(desktop, context, changed),
  });
  const { x, y, width, height } = toScreenBox(box, card, grid);
  const result = isResized ? `${width} wide, ${height} high` : `${x} from the left, ${y} from the top`;
  const others = changed.size > 1 ? ` ${formatCount(changed.size - 1, 'card')} made room.` : '';
  desktop.board.announcement.value = `${card.widget.label}: ${result}.${others}`;
}

/** Takes a card off its page with `leave`, and keeps every other card where it is. */
function takeOffPage(
  desktop: DesktopContext,
  context: MoveContext<BoardCard>,
  texts: { label: string; toast: string },
  leave: () => () => void,
): void {
  const { card, cards } = context;
  const keepOthers = prepareUpdates(
    desktop,
    { ...context, cards: cards.filter((other) => other !== card) },
    new Map(),
  );
  perform(desktop, { ...texts, pageId: card.pageId, apply: () => [...keepOthers(), leave()] });
  // The focus was on the card, and would otherwise fall back to the top of the page.
  desktop.board.element.current?.focus({ preventScroll: true });
}

export function removeCard(desktop: DesktopContext, id: string): void {
  const context = getCardContext(desktop, id);
  if (!context) return;
  const { label } = context.card.widget;
  const note = desktop.registry.prefs.get(`${SHARE_PREF}${id}`)
    ? '. It stays shared until you end that in Settings → Account.'
    : '';
  takeOffPage(desktop, context, { label: `remove ${label}`, toast: `${label} removed${note}` }, () =>
    desktop.registry.layout.remove(id),
  );
}

/** The card keeps its sizes, and takes the first free place on the other page. */
export function moveCardToPage(desktop: DesktopContext, id: string, page: Page): void {
  const context = getCardContext(desktop, id);
  if (!context || context.card.pageId === page.id) return;
  const { widget, wide, narrow } = context.card;
  const texts = {
    label: `move ${widget.label} to ${page.name}`,
    toast: `${widget.label} moved to ${page.name}`,
  };
  takeOffPage(desktop, context, texts, () =>
    desktop.registry.layout.update(id, {
      pageId: page.id,
      wide: wide?.size && { size: wide.size },
      narrow: narrow?.size && { size: narrow.size },
    }),
  );
}

/** Closes the gaps on the current page. */
export function tidyUp(desktop: DesktopContext): void {
  const arrangement = desktop.board.getArrangement();
  if (!arrangement) return;
  const packed = tidy(arrangement);
  if ([...packed].every(([id, box]) => isSameBox(box, arrangement.boxes.get(id)))) {
    desktop.toasts.show('This page is already tidy');
    return;
  }
  perform(desktop, {
    label: 'tidy up',
    toast: 'Page tidied up',
    pageId: desktop.registry.layout.pages.currentId.value,
    layout: arrangement.grid.layout,
    apply: prepareUpdates(desktop, arrangement, packed, true),
  });
}
