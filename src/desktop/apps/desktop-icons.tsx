import type { JSX } from 'preact';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import type { Desk } from '../desk.ts';
import { findInstalled, type RecordOfType } from '../installed.ts';
import { AppIcon, Badge, SetIcon, useSetIcon } from './app-icon.tsx';

const SIZE = 52;

/** The desktop's own icons, each with the role that an icon set knows it by. */
const PLACES = [
  { label: 'Catalog', role: 'odd', dashicon: 'dashicons-store', hue: 275, page: 'discover' },
  { label: 'Library', role: 'my-wordpress', dashicon: 'dashicons-portfolio', hue: 230, page: 'installed' },
  {
    label: 'Activity',
    role: 'content-graph',
    dashicon: 'dashicons-chart-line',
    hue: 160,
    page: 'diagnostics',
  },
] as const;

/** A desktop that has only widgets on it shows no icons. */
export function DesktopIcons({
  desk,
  apps,
}: {
  desk: Desk;
  apps: RecordOfType<'app'>[];
}): JSX.Element | null {
  const { registry } = desk;
  if (apps.length === 0 && !findInstalled(registry, 'icon-set', registry.prefs.get('iconSet'))) return null;
  return (
    <nav class="ds-desktop-icons" aria-label="Desktop icons">
      {PLACES.map((place) => (
        <PlaceIcon key={place.role} desk={desk} place={place} />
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
              <AppIcon desk={desk} app={app} size={SIZE} />
              <span class="ds-icon-label">{name}</span>
              <Badge registry={registry} slug={slug} />
            </button>
          );
        })}
    </nav>
  );
}

function PlaceIcon({ desk, place }: { desk: Desk; place: (typeof PLACES)[number] }): JSX.Element {
  const url = useSetIcon(desk, [place.role, 'fallback']);
  return (
    <button type="button" onClick={() => desk.openShop({ page: place.page })}>
      {url ? (
        <SetIcon url={url} size={SIZE} />
      ) : (
        <BundleIcon slug={place.role} hue={place.hue} dashicon={place.dashicon} size={SIZE} />
      )}
      <span class="ds-icon-label">{place.label}</span>
    </button>
  );
}
