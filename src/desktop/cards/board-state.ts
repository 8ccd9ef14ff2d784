import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { Instance, WidgetInfo } from '../../registry/types.ts';
import type { Desk } from '../desk.ts';
import type { Size } from '../plane.ts';
import { type Arrangement, arrange } from './arrange.ts';
import { type Change, commit, preview } from './change.ts';
import type { Tile } from './geometry.ts';
import type { DragContext } from './moves.ts';

export type WidgetTile = Tile<WidgetInfo>;

/** What the cards share. */
export interface BoardState {
  desk: Desk;
  /** The element that scrolls. */
  element: { current: HTMLDivElement | null };
  /** Unset until it has been measured. */
  screen: Signal<Size | undefined>;
  /** The cards whose widgets this user can run, in their stored order. */
  tiles: ReadonlySignal<readonly WidgetTile[]>;
  /** What the drag in progress would do. It is shown, and stored only on release. */
  draft: Signal<Change | undefined>;
  arrangement: ReadonlySignal<Arrangement | undefined>;
  /** The card that was last used. If it floats, it lies above the others. */
  front: Signal<string | undefined>;
  menu: Signal<{ id: string; anchor: HTMLElement; instance: Signal<Instance | undefined> } | undefined>;
  /** For screen readers: the outcome of the last change. */
  announcement: Signal<string>;
  situationOf(id: string): DragContext | undefined;
  apply(change: Change | undefined): void;
  remove(tile: WidgetTile): void;
}

export function createBoardState(desk: Desk): BoardState {
  const { layout, widgets } = desk.registry;
  const element: BoardState['element'] = { current: null };
  const screen = signal<Size>();
  const draft = signal<Change>();
  const announcement = signal('');

  // An unchanged card keeps its tile, and so is not drawn again.
  const known = new WeakMap<object, WidgetTile>();
  const tiles = computed(() => {
    const byId = new Map(widgets.value.map((widget) => [widget.id, widget]));
    return layout.cards.value.flatMap((card) => {
      const widget = byId.get(card.widgetId);
      if (widget && known.get(card)?.widget !== widget) known.set(card, { ...card, widget });
      return (widget && known.get(card)) ?? [];
    });
  });

  const arrangement = computed(
    () =>
      screen.value && arrange(draft.value ? preview(tiles.value, draft.value) : tiles.value, screen.value),
  );

  const situationOf = (id: string): DragContext | undefined => {
    const tile = tiles.value.find((other) => other.id === id);
    const place = arrangement.value?.places.get(id);
    if (!tile || !place || !arrangement.value || !screen.value) return undefined;
    return { ...arrangement.value, tile, place, tiles: tiles.value, screen: screen.value };
  };

  return {
    desk,
    element,
    screen,
    tiles,
    draft,
    arrangement,
    announcement,
    situationOf,
    front: signal(),
    menu: signal(),
    apply(change: Change | undefined): void {
      if (!change) return;
      commit(layout, change);
      const situation = situationOf(change.id);
      if (situation) announcement.value = describe(situation);
    },
    remove({ id, widget }: WidgetTile): void {
      const undo = layout.remove(id);
      // Focus was on the card, and would otherwise fall back to the top of the page.
      element.current?.focus({ preventScroll: true });
      desk.toasts.show(`${widget.label} removed`, { action: { label: 'Undo', run: undo } });
    },
  };
}

function describe({ tile, place, places }: DragContext): string {
  const where = place.floating
    ? `Floating at ${place.x}, ${place.y}`
    : `Number ${[...places.keys()].indexOf(tile.id) + 1} on the rail`;
  return `${where}, ${place.width} by ${place.height}`;
}
