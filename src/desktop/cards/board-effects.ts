import { batch } from '@preact/signals';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { clamp } from '../../common/math.ts';
import type { Registry } from '../../registry/types.ts';
import type { DesktopContext } from '../context.ts';
import { type Arrangement, toPlacement } from './arrange.ts';
import type { BoardState } from './board-state.ts';
import { notifyCardsMoved } from './card.tsx';
import { GAP } from './geometry.ts';

const HIGHLIGHT_MS = 1600;
const HEAD_START_MS = 3000;

/**
 * Tracks the board's size including its scrollbar, which fits in the margin. Otherwise a scrollbar could
 * change the layout that caused it.
 */
export function useScreenSize({ element, screen }: BoardState): void {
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

/** Opens each page at its top, and scrolls to a revealed card, or to the highest of those just added. */
export function useScrolling(board: BoardState, pageId: string): void {
  const [cards, revealed] = [board.cards.value, board.revealed.value];
  const previous = useRef({ cards, pageId });

  function scrollTo(id: string | undefined): void {
    const node = board.element.current;
    const box = id && board.getArrangement()?.boxes.get(id);
    if (!node || !box) return;
    const lowest = box.y - GAP;
    node.scrollTop = Math.min(clamp(node.scrollTop, box.y + box.height + GAP - node.clientHeight), lowest);
  }

  useLayoutEffect(() => {
    const before = previous.current;
    previous.current = { cards, pageId };
    if (before.pageId !== pageId) {
      board.element.current?.scrollTo(0, 0);
      notifyCardsMoved(board);
    } else if (before.cards !== cards) {
      const knownIds = new Set(before.cards.map(({ id }) => id));
      const added = [...(board.getArrangement()?.boxes ?? [])].filter(([id]) => !knownIds.has(id));
      scrollTo(added.sort(([, a], [, b]) => a.y - b.y)[0]?.[0]);
    }
  }, [cards, pageId]);

  useLayoutEffect(() => {
    if (!revealed) return;
    scrollTo(revealed.id);
    const timer = setTimeout(() => {
      board.revealed.value = undefined;
    }, HIGHLIGHT_MS);
    return () => clearTimeout(timer);
  }, [revealed]);
}

/**
 * Stores the places of new cards, so that no later change shifts them. A phone layout that has never been
 * arranged stores nothing, and goes on following the wide one.
 */
export function useStoredPositions({ layout }: Registry, arrangement: Arrangement | undefined): void {
  useLayoutEffect(() => {
    // A hidden tab leaves it to the tab in which the user added the card.
    if (!arrangement || document.hidden) return;
    const { cards, grid, boxes } = arrangement;
    const unplaced = cards.filter((card) => !card[grid.layout]?.position);
    if (grid.layout === 'narrow' && unplaced.length === cards.length) return;
    batch(() => {
      for (const card of unplaced) {
        const box = boxes.get(card.id);
        if (box) layout.update(card.id, { [grid.layout]: toPlacement(card, box, grid, true) });
      }
    });
  }, [arrangement]);
}

/**
 * Does what must not delay the cards in view. Once they have started, or have had their head start, it shows the
 * cards' handles, and starts the cards of other pages that must run unseen.
 */
export function useAfterStart(
  { board, registry }: DesktopContext,
  hasCards: boolean,
  hasOtherPages: boolean,
): void {
  useEffect(() => {
    if (!hasCards) return;
    const finish = (): void => {
      board.hasStarted.value = true;
    };
    const timer = setTimeout(finish, HEAD_START_MS);
    const stop = board.loadingCount.subscribe((count) => count === 0 && finish());
    return () => {
      clearTimeout(timer);
      stop();
    };
  }, [hasCards]);

  const startsOthers = board.hasStarted.value && hasOtherPages;
  useEffect(() => {
    if (!startsOthers) return;
    const started = import('../pages/background-cards.ts').then((module) =>
      module.startBackgroundCards(registry),
    );
    return () => void started.then((stop) => stop());
  }, [startsOthers]);
}
