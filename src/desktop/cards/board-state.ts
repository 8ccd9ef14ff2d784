import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { Instance, Registry, WidgetInfo } from '../../registry/types.ts';
import type { Point, Size } from '../geometry.ts';
import { type Arrangement, arrange } from './arrange.ts';
import type { Boxes, CardWithWidget } from './geometry.ts';
import { createGrid, type Grid } from './grid.ts';

export type BoardCard = CardWithWidget<WidgetInfo>;

/** An open menu. It opens at the point `at`, or else below `anchor`, which regains the focus afterwards. */
export type OpenMenu = { anchor: HTMLElement; at?: Point } & (
  | { kind: 'card'; id: string; instance: Signal<Instance | undefined> }
  | { kind: 'page'; id: string }
  | { kind: 'desktop' }
);

/** The state that the board, its cards and the page tabs share. */
export interface BoardState {
  /** The element that scrolls. */
  element: { current: HTMLDivElement | null };
  /** The board's size. It is undefined until the board has been measured. */
  screen: Signal<Size | undefined>;
  grid: ReadonlySignal<Grid | undefined>;
  /** The cards of all pages whose widgets this user can run, oldest first. */
  cards: ReadonlySignal<readonly BoardCard[]>;
  /** Returns the arrangement of a page, by default the current one. Reactive. */
  getArrangement(pageId?: string): Arrangement<BoardCard> | undefined;
  /** The boxes that the drag in progress would change. They are shown at once, and stored on release. */
  draft: Signal<{ id: string; boxes: Boxes } | undefined>;
  /** The page whose tab a card is being dragged over. */
  dropPageId: Signal<string | undefined>;
  /** The id of the card that was last used. On a touch screen, it shows its resize handles. */
  front: Signal<string | undefined>;
  /** The card to scroll to. A new object asks again. */
  revealed: Signal<{ id: string; highlight?: boolean } | undefined>;
  /** How many cards are starting. */
  loadingCount: Signal<number>;
  /** True once the first cards have started, or the user reaches for one. Their handles wait for this. */
  hasStarted: Signal<boolean>;
  menu: Signal<OpenMenu | undefined>;
  /** Set while a page is being named: an existing one, or a new one to which a card may move. */
  naming: Signal<{ pageId?: string; cardId?: string } | undefined>;
  /** The result of the last change, for screen readers. */
  announcement: Signal<string>;
}

export function createBoardState(registry: Registry): BoardState {
  const screen = signal<Size>();
  const grid = computed(() => screen.value && createGrid(screen.value));

  // An unchanged card keeps the same object, so it is not rendered again.
  const cache = new WeakMap<object, BoardCard>();
  const cards = computed(() => {
    const byId = new Map(registry.widgets.value.map((widget) => [widget.id, widget]));
    return registry.layout.cards.value.flatMap((stored) => {
      const widget = byId.get(stored.widgetId);
      if (!widget) return [];
      if (cache.get(stored)?.widget !== widget) cache.set(stored, { ...stored, widget });
      return cache.get(stored) ?? [];
    });
  });

  // A page is arranged only when it is asked for, so pages that are never shown cost nothing.
  const arrangements = new Map<string, ReadonlySignal<Arrangement<BoardCard> | undefined>>();
  function getArrangement(
    pageId = registry.layout.pages.currentId.value,
  ): Arrangement<BoardCard> | undefined {
    const arrangement =
      arrangements.get(pageId) ??
      computed(() => {
        const onPage = cards.value.filter((card) => card.pageId === pageId);
        return grid.value && { cards: onPage, grid: grid.value, boxes: arrange(onPage, grid.value) };
      });
    arrangements.set(pageId, arrangement);
    return arrangement.value;
  }

  return {
    element: { current: null },
    screen,
    grid,
    cards,
    getArrangement,
    draft: signal(),
    dropPageId: signal(),
    front: signal(),
    revealed: signal(),
    loadingCount: signal(0),
    hasStarted: signal(false),
    menu: signal(),
    naming: signal(),
    announcement: signal(''),
  };
}
