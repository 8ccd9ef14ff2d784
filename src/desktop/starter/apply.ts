import { batch } from '@preact/signals';
import type { WidgetManifest } from '../../bundle/bundle.ts';
import type { Registry } from '../../registry/types.ts';
import { MIN_WIDE_WIDTH } from '../cards/grid.ts';
import type { Size } from '../geometry.ts';
import { listInstalled } from '../installed.ts';
import { compose } from './compose.ts';

/** A desktop that is set up on a phone gets a wide layout that fits a small laptop. */
const LAPTOP: Size = { width: 1280, height: 672 };
/** The room that apps take: a column of icons at the left, and the dock at the bottom. */
const APP_ROOM: Size = { width: 96, height: 72 };

/**
 * Puts an installed starter pack to use: its widgets, and its first scene, icon set and cursor set. The widgets are
 * composed for the board inside `root`, unless the page has cards already, which they then join.
 */
export function applyStarterPack(registry: Registry, slugs: readonly string[], root: ParentNode): void {
  const runnable = registry.runnable.peek().map(({ manifest }) => manifest);
  const manifests = slugs.flatMap((slug) => runnable.find((manifest) => manifest.slug === slug) ?? []);
  batch(() => {
    for (const type of ['scene', 'icon-set', 'cursor-set']) {
      const first = manifests.find((manifest) => manifest.type === type);
      if (first) registry.use(first.slug);
    }
    addCards(
      registry,
      manifests.filter((manifest) => manifest.type === 'widget'),
      root,
    );
  });
}

function addCards(registry: Registry, widgets: WidgetManifest[], root: ParentNode): void {
  const { layout } = registry;
  const usableIds = new Set(registry.widgets.peek().map(({ id }) => id));
  const hasCards = layout.cards
    .peek()
    .some(({ pageId, widgetId }) => pageId === layout.pages.currentId.peek() && usableIds.has(widgetId));
  const area = measureArea(registry, root);
  const boxes = hasCards ? [] : compose(widgets, area);
  for (const [index, { id, size }] of widgets.entries()) {
    const box = boxes[index];
    const card = layout.add(id);
    if (!box) continue;
    const { x, y, width, height } = box;
    layout.update(card.id, {
      wide: { position: { x: area.width - x - width, y, fromRight: true }, size: { width, height } },
      // A phone would otherwise use the sizes that were stretched for the wide screen.
      narrow: { size: { width: size.defaultWidth, height: size.defaultHeight } },
    });
  }
}

function measureArea(registry: Registry, root: ParentNode): Size {
  const { offsetWidth = 0, offsetHeight = 0 } = root.querySelector<HTMLElement>('.ds-board') ?? {};
  const { width, height } =
    offsetWidth < MIN_WIDE_WIDTH ? LAPTOP : { width: offsetWidth, height: offsetHeight };
  const hasApps = listInstalled(registry, 'app').length > 0;
  return hasApps ? { width: width - APP_ROOM.width, height: height - APP_ROOM.height } : { width, height };
}
