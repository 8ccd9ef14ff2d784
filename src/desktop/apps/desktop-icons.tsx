import type { JSX } from 'preact';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import type { DesktopContext } from '../context.ts';
import { AppBadge, AppIcon, IconSetImage, useIconSetImage } from './app-icon.tsx';
import { listIconApps, listShortcutRoles, type ShortcutRole } from './icon-list.ts';
import './desktop-icons.css';

const ICON_SIZE = 52;

const SHOP_SHORTCUTS = {
  odd: { label: 'Discover', dashicon: 'dashicons-store', hue: 275, page: 'discover' },
  'my-wordpress': { label: 'Installed', dashicon: 'dashicons-portfolio', hue: 230, page: 'installed' },
  'content-graph': { label: 'Diagnostics', dashicon: 'dashicons-chart-line', hue: 160, page: 'diagnostics' },
} as const;

/** The icons fill columns of this `height`. */
export function DesktopIcons({ desktop, height }: { desktop: DesktopContext; height: number }): JSX.Element {
  const { registry } = desktop;
  return (
    <nav class="ds-desktop-icons" aria-label="Desktop icons" style={{ height: `${height}px` }}>
      {listShortcutRoles(registry).map((role) => (
        <ShopShortcut key={role} desktop={desktop} name={role} />
      ))}
      {listIconApps(registry)
        .sort((a, b) => a.manifest.name.localeCompare(b.manifest.name))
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

function ShopShortcut({ desktop, name }: { desktop: DesktopContext; name: ShortcutRole }): JSX.Element {
  const shortcut = SHOP_SHORTCUTS[name];
  const url = useIconSetImage(desktop, [name, 'fallback']);
  return (
    <button type="button" onClick={() => desktop.openShop({ page: shortcut.page })}>
      {url ? (
        <IconSetImage url={url} size={ICON_SIZE} />
      ) : (
        <BundleIcon slug={name} hue={shortcut.hue} dashicon={shortcut.dashicon} size={ICON_SIZE} />
      )}
      <span class="ds-icon-label">{shortcut.label}</span>
    </button>
  );
}
