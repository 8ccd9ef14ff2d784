import type { JSX } from 'preact';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import type { Arrangement } from '../cards/arrange.ts';
import type { DesktopContext } from '../context.ts';
import type { RecordOfType } from '../installed.ts';
import { AppBadge, AppIcon, IconSetImage, useIconSetImage } from './app-icon.tsx';
import { listIconApps, listShortcutRoles, type ShortcutRole } from './icon-list.ts';
import { placeIcons } from './icon-places.ts';
import './desktop-icons.css';

const ICON_SIZE = 52;

const SHOP_SHORTCUTS = {
  odd: { label: 'Discover', dashicon: 'dashicons-store', hue: 275, page: 'discover' },
  'my-wordpress': { label: 'Installed', dashicon: 'dashicons-portfolio', hue: 230, page: 'installed' },
  'content-graph': { label: 'Diagnostics', dashicon: 'dashicons-chart-line', hue: 160, page: 'diagnostics' },
} as const;

interface DesktopIconsProps {
  desktop: DesktopContext;
  arrangement: Arrangement;
}

/** The icons give way to the cards, so that installing an app moves no card. */
export function DesktopIcons({ desktop, arrangement }: DesktopIconsProps): JSX.Element {
  const { registry, board } = desktop;
  const apps = listIconApps(registry).sort((a, b) => a.manifest.name.localeCompare(b.manifest.name));
  const icons = [
    ...listShortcutRoles(registry).map((role) => <ShopShortcut key={role} desktop={desktop} name={role} />),
    ...apps.map((app) => <AppShortcut key={app.manifest.id} desktop={desktop} app={app} />),
  ];
  const cards = new Map([...arrangement.boxes, ...(board.draft.value?.boxes ?? [])]);
  return (
    <nav class="ds-desktop-icons" aria-label="Desktop icons">
      {placeIcons(icons.length, [...cards.values()], arrangement.grid).map(({ x, y }, index) => (
        <div key={icons[index]?.key} style={{ translate: `${x}px ${y}px` }}>
          {icons[index]}
        </div>
      ))}
    </nav>
  );
}

function AppShortcut({ desktop, app }: { desktop: DesktopContext; app: RecordOfType<'app'> }): JSX.Element {
  const { slug, name } = app.manifest;
  return (
    <button type="button" title={name} data-launches={slug} onClick={() => desktop.registry.use(slug)}>
      <AppIcon desktop={desktop} app={app} size={ICON_SIZE} />
      <span class="ds-icon-label">{name}</span>
      <AppBadge registry={desktop.registry} slug={slug} />
    </button>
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
