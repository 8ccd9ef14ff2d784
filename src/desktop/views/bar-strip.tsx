import type { JSX } from 'preact';
import type { CodeManifest, View } from '../../bundle/bundle.ts';
import createFullscreenService, { isSameView } from '../../services/fullscreen/service.ts';
import type { DesktopContext } from '../context.ts';
import { ViewFrame } from './view-frame.tsx';
import './bar-strip.css';

const DEFAULT_WIDTH = 140;

export function BarStrip({
  desktop,
  items,
}: {
  desktop: DesktopContext;
  items: { manifest: CodeManifest; view: View }[];
}): JSX.Element {
  const { layout } = desktop.registry;
  const hidden = desktop.registry.getService(createFullscreenService).hiddenInBar.value;
  return (
    <div class="ds-bar-strip">
      {items.map(({ manifest, view }) => {
        // A bar view shares the storage of the widget's first card, and is paused with that card.
        const card = layout.cards.value.find(({ widgetId }) => widgetId === manifest.id);
        const target = { slug: manifest.slug, cardId: card?.id ?? manifest.id, view: view.name };
        return (
          !card?.paused && (
            <section
              key={JSON.stringify(target)}
              class="ds-bar-view"
              aria-label={view.title}
              hidden={hidden.some((caller) => isSameView(caller, target))}
              style={{ width: `${view.width ?? DEFAULT_WIDTH}px` }}
            >
              <ViewFrame desktop={desktop} manifest={manifest} target={target} compact />
            </section>
          )
        );
      })}
    </div>
  );
}
