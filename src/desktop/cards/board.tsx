import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { lazy } from '../../ui/lazy.tsx';
import { hasDesktopIcons } from '../apps/icon-list.ts';
import type { DesktopContext } from '../context.ts';
import { preloadEditing } from '../editing/load.ts';
import { useLayoutShortcuts } from '../editing/shortcuts.ts';
import type { Box } from '../geometry.ts';
import { onMenuRequest, watchLongPress } from '../menus/triggers.ts';
import { useStableChildren } from '../use-stable-children.ts';
import { useAfterStart, useScreenSize, useScrolling, useStoredPositions } from './board-effects.ts';
import type { BoardCard, BoardState } from './board-state.ts';
import { CardView, notifyCardsMoved } from './card.tsx';
import { compareReadingOrder, GAP, getBottom } from './geometry.ts';
import { toScreenBox } from './grid.ts';
import './board.css';

const BoardMenu = lazy(async () => (await import('../menus/board-menu.tsx')).BoardMenu);
const DesktopIcons = lazy(async () => (await import('../apps/desktop-icons.tsx')).DesktopIcons);
const EmptyPage = lazy(async () => (await import('../pages/empty-page.tsx')).EmptyPage);
const Welcome = lazy(async () => (await import('../welcome.tsx')).Welcome);

function preload(board: BoardState): void {
  board.hasStarted.value = true;
  preloadEditing();
  BoardMenu.preload();
}

/**
 * The scrolling area that holds the cards of every page. Cards are positioned by coordinates alone, so their DOM
 * nodes never move.
 */
export function Board({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const { board, registry } = desktop;
  const { pages } = registry.layout;
  const pageId = pages.currentId.value;
  const arrangement = board.getArrangement();
  const draft = board.draft.value;
  const menu = board.menu.value;
  const revealed = board.revealed.value;

  // A card starts when it is first shown or needed, and then keeps running.
  const startedIds = useRef(new Set<string>()).current;
  for (const id of [...(arrangement?.boxes.keys() ?? []), ...registry.requestedCardIds.value])
    startedIds.add(id);
  const started = board.cards.value.filter(({ id }) => arrangement && startedIds.has(id));
  const children = useStableChildren(started);

  function getBox(card: BoardCard): Box | undefined {
    const page = board.getArrangement(card.pageId);
    const box = draft?.boxes.get(card.id) ?? page?.boxes.get(card.id);
    return page && box && toScreenBox(box, card, page.grid);
  }

  const boxes = [...(arrangement?.boxes ?? [])];
  const order = boxes.sort(([, a], [, b]) => compareReadingOrder(a, b)).map(([id]) => id);
  const held = started.find(({ id }) => id === draft?.id);
  const target = held && getBox(held);
  const isFarFromDrag = (card: BoardCard): boolean =>
    !!target && Math.abs((getBox(card)?.y ?? 0) - target.y) > (arrangement?.grid.height ?? 0);
  const bottom = getBottom([...boxes.map(([, box]) => box), ...(draft?.boxes.values() ?? [])]);
  const scrolls = bottom > (arrangement?.grid.height ?? 0);
  const hasIcons = useComputed(() => hasDesktopIcons(registry)).value;
  const isNewDesktop = board.cards.value.length === 0 && pages.list.value[0]?.id === pageId;

  useScreenSize(board);
  useScrolling(board, pageId);
  useStoredPositions(registry, arrangement);
  useAfterStart(
    desktop,
    !!arrangement && board.cards.value.length > 0,
    board.cards.value.length > boxes.length,
  );
  useLayoutShortcuts(desktop);

  return (
    <>
      <div
        ref={board.element}
        id="ds-board"
        class="ds-board"
        role="tabpanel"
        aria-labelledby={`ds-tab-${pageId}`}
        tabIndex={scrolls ? 0 : -1}
        onPointerDown={watchLongPress}
        onContextMenu={onMenuRequest((at) => {
          if (board.element.current)
            board.menu.value = { kind: 'desktop', anchor: board.element.current, at };
        })}
        onScroll={() => notifyCardsMoved(board)}
        onTransitionEnd={() => notifyCardsMoved(board)}
      >
        {hasIcons && arrangement?.grid.layout === 'wide' && (
          <DesktopIcons desktop={desktop} arrangement={arrangement} />
        )}
        <div
          class="ds-cards"
          onPointerEnter={() => preload(board)}
          style={{ height: `${scrolls ? bottom + GAP : bottom}px` }}
        >
          {children.map(
            (child) =>
              child && (
                <CardView
                  key={child.item.id}
                  desktop={desktop}
                  card={child.item}
                  index={order.indexOf(child.item.id)}
                  away={child.item.pageId !== pageId}
                  farFromDrag={isFarFromDrag(child.item)}
                  inFront={board.front.value === child.item.id}
                  menuOpen={menu?.kind === 'card' && menu.id === child.item.id}
                  highlighted={revealed?.highlight === true && revealed.id === child.item.id}
                  onStopped={child.removed ? child.release : undefined}
                  {...getBox(child.item)}
                />
              ),
          )}
        </div>
        {target && (
          <div
            class="ds-drop-target"
            style={{
              translate: `${target.x}px ${target.y}px`,
              width: `${target.width}px`,
              height: `${target.height}px`,
            }}
          />
        )}
        {isNewDesktop && <Welcome desktop={desktop} />}
        {!isNewDesktop && arrangement?.cards.length === 0 && <EmptyPage desktop={desktop} />}
      </div>
      {menu && <BoardMenu desktop={desktop} menu={menu} />}
      <p class="ds-visually-hidden" aria-live="polite">
        {board.announcement}
      </p>
      <p id="ds-move-help" hidden>
        Arrow keys move the card, and with Shift they resize it. Delete removes it.
      </p>
      <p id="ds-resize-help" hidden>
        Arrow keys resize the card.
      </p>
    </>
  );
}
