import type { JSX } from 'preact';
import { lazy } from '../../ui/lazy.tsx';
import type { Desk } from '../desk.ts';

const BarStrip = lazy(async () => (await import('./bar-strip.tsx')).BarStrip);

/** The `bar` views of the bundles in use, for the desktop's top bar. */
export function BarViews({ desk }: { desk: Desk }): JSX.Element | null {
  const { registry } = desk;
  const items = registry.host.runnable.value.flatMap(({ manifest }) =>
    'views' in manifest
      ? manifest.views
          .filter((view) => view.kind === 'bar' && (manifest.type === 'app' || registry.inUse(manifest)))
          .map((view) => ({ manifest, view }))
      : [],
  );
  return items[0] && !registry.safe ? <BarStrip desk={desk} items={items} /> : null;
}
