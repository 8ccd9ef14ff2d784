import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { Instance, WidgetInfo } from '../../registry/types.ts';
import type { DesktopContext } from '../context.ts';
import type { Size } from '../geometry.ts';
import { type Arrangement, arrange } from './arrange.ts';
import { type CardChange, commitChange, previewChange } from './card-change.ts';
import type { CardWithWidget } from './geometry.ts';
import type { DragContext } from './moves.ts';

export type BoardCard = CardWithWidget<WidgetInfo>;

/** The state that the board and its cards share. */
export interface BoardState {
  desktop: DesktopContext;
  /** The element that scrolls. */
  element: { current: HTMLDivElement | null };
  /** The board's size. It is undefined until the board has been measured. */
  screen: Signal<Size | undefined>;
  /** The cards whose widgets this user can run, in their stored order. */
  cards: ReadonlySignal<readonly BoardCard[]>;
  /** The change that the drag in progress would make. It is displayed at once, and stored only on release. */
  draft: Signal<CardChange | undefined>;
  arrangement: ReadonlySignal<Arrangement | undefined>;
  /** The id of the card that was last used. If that card floats, it is drawn above the others. */
  front: Signal<string | undefined>;
  menu: Signal<{ id: string; anchor: HTMLElement; instance: Signal<Instance | undefined> } | undefined>;
  /** The result of the last change, for screen readers. */
  announcement: Signal<string>;
  getDragContext(id: string): DragContext | undefined;
  apply(change: CardChange | undefined): void;
  remove(card: BoardCard): void;
}

export function createBoardState(desktop: DesktopContext): BoardState {
  const { layout, widgets } = desktop.registry;
  const element: BoardState['element'] = { current: null };
  const screen = signal<Size>();
  const draft = signal<CardChange>();
  const announcement = signal('');

  // An unchanged card keeps the same object, so it is not rendered again.
  const cache = new WeakMap<object, BoardCard>();
  const cards = computed(() => {
    const byId = new Map(widgets.value.map((widget) => [widget.id, widget]));
    return layout.cards.value.flatMap((stored) => {
      const widget = byId.get(stored.widgetId);
      if (!widget) return [];
      if (cache.get(stored)?.widget !== widget) cache.set(stored, { ...stored, ...stored.wide, widget });
      return cache.get(stored) ?? [];
    });
  });

  const arrangement = computed(
    () =>
      screen.value &&
      arrange(draft.value ? previewChange(cards.value, draft.value) : cards.value, screen.value),
  );

  const getDragContext = (id: string): DragContext | undefined => {
    const card = cards.value.find((other) => other.id === id);
    const rect = arrangement.value?.rects.get(id);
    if (!card || !rect || !arrangement.value || !screen.value) return undefined;
    return { ...arrangement.value, card, rect, cards: cards.value, screen: screen.value };
  };

  return {
    desktop,
    element,
    screen,
    cards,
    draft,
    arrangement,
    announcement,
    getDragContext,
    front: signal(),
    menu: signal(),
    apply(change: CardChange | undefined): void {
      if (!change) return;
      commitChange(layout, change);
      const context = getDragContext(change.id);
      if (context) announcement.value = describeRect(context);
    },
    remove({ id, widget }: BoardCard): void {
      const undo = layout.remove(id);
      // Focus was on the card, and would otherwise fall back to the top of the page.
      element.current?.focus({ preventScroll: true });
      desktop.toasts.show(`${widget.label} removed`, { action: { label: 'Undo', isUndo: true, run: undo } });
    },
  };
}

function describeRect({ card, rect, rects }: DragContext): string {
  const where = rect.floating
    ? `Floating at ${rect.x}, ${rect.y}`
    : `Number ${[...rects.keys()].indexOf(card.id) + 1} on the rail`;
  return `${where}, ${rect.width} by ${rect.height}`;
}
