import type { JSX } from 'preact';
import { isPinned } from '../../store/pins.ts';
import type { Desk } from '../desk.ts';
import type { RecordOfType } from '../installed.ts';
import { AppIcon, Badge } from './app-icon.tsx';
import { minimize, openWindows, shownWindows } from './window-state.ts';

/**
 * The pinned and the open apps. Pressing the frontmost one minimises it. The others are here too, marked as
 * spare, for screens that have no room for desktop icons.
 */
export function Dock({ desk, apps }: { desk: Desk; apps: RecordOfType<'app'>[] }): JSX.Element | null {
  if (apps.length === 0) return null;
  const { registry } = desk;
  const open = openWindows(registry);
  const front = shownWindows(registry).at(-1);
  return (
    <nav class="ds-dock" aria-label="Dock">
      {apps.map((app) => {
        const { slug, name } = app.manifest;
        const kind = open.includes(slug)
          ? 'open'
          : isPinned(registry.prefs, app.manifest)
            ? 'pinned'
            : 'spare';
        return (
          <button
            key={slug}
            type="button"
            title={name}
            aria-current={slug === front || undefined}
            data-launches={slug}
            data-kind={kind}
            onClick={() => (slug === front ? minimize(registry.prefs, slug) : registry.use(slug))}
          >
            <AppIcon desk={desk} app={app} size={44} />
            <span class="ds-visually-hidden">{name}</span>
            <Badge registry={registry} slug={slug} />
          </button>
        );
      })}
    </nav>
  );
}
