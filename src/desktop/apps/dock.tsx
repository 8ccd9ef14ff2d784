import type { JSX } from 'preact';
import { isPinned } from '../../store/pins.ts';
import type { DesktopContext } from '../context.ts';
import type { RecordOfType } from '../installed.ts';
import { AppBadge, AppIcon } from './app-icon.tsx';
import { getOpenWindows, getVisibleWindows, minimizeWindow } from './window-state.ts';

/**
 * Lists the pinned and open apps. Clicking the frontmost one minimises it. A phone has no desktop icons,
 * so there it lists every app.
 */
export function Dock({
  desktop,
  apps,
}: {
  desktop: DesktopContext;
  apps: RecordOfType<'app'>[];
}): JSX.Element | null {
  const { registry } = desktop;
  const open = getOpenWindows(registry);
  const front = getVisibleWindows(registry).at(-1);

  function getKind({ manifest }: RecordOfType<'app'>): 'open' | 'pinned' | 'spare' {
    if (open.includes(manifest.slug)) return 'open';
    return isPinned(registry.prefs, manifest) ? 'pinned' : 'spare';
  }

  const isNarrow = desktop.board.grid.value?.layout === 'narrow';
  const listed = apps.filter((app) => isNarrow || getKind(app) !== 'spare');
  if (listed.length === 0) return null;
  return (
    <nav class="ds-dock" aria-label="Dock">
      {listed.map((app) => {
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
