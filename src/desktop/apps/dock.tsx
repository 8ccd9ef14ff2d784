import type { JSX } from 'preact';
import { isPinned } from '../../store/pins.ts';
import type { DesktopContext } from '../context.ts';
import type { RecordOfType } from '../installed.ts';
import { AppBadge, AppIcon } from './app-icon.tsx';
import { getOpenWindows, getVisibleWindows, minimizeWindow } from './window-state.ts';

/**
 * Lists the pinned and open apps. Clicking the frontmost one minimises it. The other apps are rendered with
 * `data-kind="spare"`, and show only on screens that are too narrow for desktop icons.
 */
export function Dock({
  desktop,
  apps,
}: {
  desktop: DesktopContext;
  apps: RecordOfType<'app'>[];
}): JSX.Element | null {
  if (apps.length === 0) return null;
  const { registry } = desktop;
  const open = getOpenWindows(registry);
  const front = getVisibleWindows(registry).at(-1);

  function getKind({ manifest }: RecordOfType<'app'>): 'open' | 'pinned' | 'spare' {
    if (open.includes(manifest.slug)) return 'open';
    return isPinned(registry.prefs, manifest) ? 'pinned' : 'spare';
  }

  return (
    <nav class="ds-dock" aria-label="Dock">
      {apps.map((app) => {
        const { slug, name } = app.manifest;
        return (
          <button
            key={slug}
            type="button"
            title={name}
            aria-current={slug === front || undefined}
            data-launches={slug}
            data-kind={getKind(app)}
            onClick={() => (slug === front ? minimizeWindow(registry.prefs, slug) : registry.use(slug))}
          >
            <AppIcon desktop={desktop} app={app} size={44} />
            <span class="ds-visually-hidden">{name}</span>
            <AppBadge registry={registry} slug={slug} />
          </button>
        );
      })}
    </nav>
  );
}
