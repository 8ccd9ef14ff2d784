import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { lazy } from '../../ui/lazy.tsx';
import type { Desk } from '../desk.ts';
import { useSlots } from '../slots.ts';
import { type BoardState, createBoardState } from './board-state.ts';
import { Card, tellOfMove } from './card.tsx';
import { bottomOf, GAP } from './geometry.ts';
import './board.css';

const CardMenu = lazy(async () => (await import('./card-menu.tsx')).CardMenu);
const Welcome = lazy(async () => (await import('../welcome.tsx')).Welcome);

/** The surface that the cards lie on. Cards are placed by coordinates alone, so their nodes never move. */
export function Board({ desk }: { desk: Desk }): JSX.Element {
  const board = useMemo(() => createBoardState(desk), [desk]);
  const places = board.arrangement.value?.places;
  const tiles = board.tiles.value;
  const slots = useSlots(places ? tiles : []);
  const order = [...(places?.keys() ?? [])];
  const draft = board.draft.value;
  const target = draft?.order && places?.get(draft.id);
  const bottom = bottomOf(places?.values() ?? []);
  const scrolls = bottom > (board.screen.value?.height ?? 0);
  useScreenSize(board);
  useReveal(board);

  return (
    <>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the key is a shortcut for a button elsewhere */}
      <div
        ref={board.element}
        class="ds-board"
        tabIndex={-1}
        onKeyDown={(event) => undoOnShortcut(event, desk)}
        onScroll={() => tellOfMove(board)}
        onTransitionEnd={() => tellOfMove(board)}
      >
        <div
          class="ds-cards"
          onPointerEnter={CardMenu.preload}
          style={{ height: `${scrolls ? bottom + GAP : bottom}px` }}
        >
          {slots.map(
            (slot) =>
              slot && (
                <Card
                  key={slot.item.id}
                  board={board}
                  tile={slot.item}
                  index={order.indexOf(slot.item.id)}
                  inFront={board.front.value === slot.item.id}
                  menuOpen={board.menu.value?.id === slot.item.id}
                  onGone={slot.leaving ? slot.release : undefined}
                  {...places?.get(slot.item.id)}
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
        {tiles.length === 0 && <Welcome desk={desk} />}
      </div>
      {board.menu.value && <CardMenu board={board} {...board.menu.value} />}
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

/** Removing a card leaves focus on the board, far from the toast's Undo for someone without a pointer. */
function undoOnShortcut(event: KeyboardEvent, { toasts }: Desk): void {
  if (event.target !== event.currentTarget || !(event.ctrlKey || event.metaKey) || event.key !== 'z') return;
  const toast = toasts.list.value.findLast(({ action }) => action?.label === 'Undo');
  if (!toast) return;
  event.preventDefault();
  toasts.dismiss(toast.id);
  toast.action?.run();
}

/** Measures the whole box, so that a scrollbar, which fits in the margin, cannot change the layout that made it. */
function useScreenSize({ element, screen }: BoardState): void {
  useLayoutEffect(() => {
    const node = element.current;
    if (!node) return;
    const measure = (): void => {
      const { offsetWidth: width, offsetHeight: height } = node;
      const changed = width !== screen.value?.width || height !== screen.value.height;
      if (width > 0 && changed) screen.value = { width, height };
    };
    const observer = new ResizeObserver(measure);
    observer.observe(node);
    measure();
    return () => observer.disconnect();
  }, [element]);
}

/** Scrolls to a card that has just been added, or that the keyboard is moving. */
function useReveal({ element, tiles, arrangement }: BoardState): void {
  const seen = useRef(tiles.value);
  useLayoutEffect(() => {
    const node = element.current;
    const before = new Set(seen.current.map(({ id }) => id));
    seen.current = tiles.value;
    const moved = node?.querySelector<HTMLElement>(
      '.ds-card:has(> button:focus-visible, .ds-card-grip:focus-visible)',
    );
    const id = tiles.value.find((tile) => !before.has(tile.id))?.id ?? moved?.dataset.cardId;
    const place = id && arrangement.value?.places.get(id);
    if (!node || !place) return;
    const top = Math.max(node.scrollTop, place.y + place.height + GAP - node.clientHeight);
    node.scrollTop = Math.min(top, place.y - GAP);
  }, [tiles.value]);
}
