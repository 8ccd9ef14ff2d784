import type { JSX } from 'preact';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import type { DesktopContext } from '../context.ts';
import { findInstalled, type RecordOfType } from '../installed.ts';
import { AppBadge, AppIcon, IconSetImage, useIconSetImage } from './app-icon.tsx';

const ICON_SIZE = 52;

/** The icons that open pages of the Shop. `role` is the icon's name in an icon set. */
const SHOP_SHORTCUTS = [
  { label: 'Discover', role: 'odd', dashicon: 'dashicons-store', hue: 275, page: 'discover' },
  { label: 'Installed', role: 'my-wordpress', dashicon: 'dashicons-portfolio', hue: 230, page: 'installed' },
  {
    label: 'Diagnostics',
    role: 'content-graph',
    dashicon: 'dashicons-chart-line',
    hue: 160,
    page: 'diagnostics',
  },
] as const;

/** Renders nothing unless there is an app or a selected icon set. */
export function DesktopIcons({
  desktop,
  apps,
}: {
  desktop: DesktopContext;
  apps: RecordOfType<'app'>[];
}): JSX.Element | null {
  const { registry } = desktop;
  if (apps.length === 0 && !findInstalled(registry, 'icon-set', registry.prefs.get('iconSet'))) return null;
  return (
    <nav class="ds-desktop-icons" aria-label="Desktop icons">
      {SHOP_SHORTCUTS.map((shortcut) => (
        <ShopShortcut key={shortcut.role} desktop={desktop} shortcut={shortcut} />
      ))}
      {apps
        .filter(({ manifest }) => manifest.surfaces.desktop)
        .map((app) => {
          const { slug, name } = app.manifest;
          return (
            <button
              key={slug}
              type="button"
              title={name}
              data-launches={slug}
              onClick={() => registry.use(slug)}
            >
              <AppIcon desktop={desktop} app={app} size={ICON_SIZE} />
              <span class="ds-icon-label">{name}</span>
              <AppBadge registry={registry} slug={slug} />
            </button>
          );
        })}
    </nav>
  );
}

function ShopShortcut({
  desktop,
  shortcut,
}: {
  desktop: DesktopContext;
  shortcut: (typeof SHOP_SHORTCUTS)[number];
}): JSX.Element {
  const url = useIconSetImage(desktop, [shortcut.role, 'fallback']);
  return (
    <button type="button" onClick={() => desktop.openShop({ page: shortcut.page })}>
      {url ? (
        <IconSetImage url={url} size={ICON_SIZE} />
      ) : (
        <BundleIcon slug={shortcut.role} hue={shortcut.hue} dashicon={shortcut.dashicon} size={ICON_SIZE} />
      )}
      <span class="ds-icon-label">{shortcut.label}</span>
    </button>
  );
}
