import type { JSX } from 'preact';
import type { Registry } from '../../registry/types.ts';
import createDesktopService from '../../services/desktop/service.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { useImageUrl } from '../../ui/use-art.ts';
import type { Desk } from '../desk.ts';
import { findInstalled, type RecordOfType } from '../installed.ts';

/** The chosen icon set's picture for the first of `roles` that it has. */
export function useSetIcon({ installer, registry }: Desk, roles: string[]): string | undefined {
  const set = findInstalled(registry, 'icon-set', registry.prefs.get('iconSet'));
  const icons = set?.manifest.icons ?? {};
  const role = roles.find((name) => Object.hasOwn(icons, name));
  return useImageUrl(installer, set, role && icons[role]);
}

/** An icon set's picture has its own outline, so it goes on no tile. */
export function SetIcon({ url, size }: { url: string; size: number }): JSX.Element {
  return <img class="ds-set-icon" src={url} alt="" width={size} height={size} draggable={false} />;
}

/** An app keeps its own art, unless the icon set has a picture under its slug. */
export function AppIcon({
  desk,
  app,
  size,
}: {
  desk: Desk;
  app: RecordOfType<'app'>;
  size: number;
}): JSX.Element {
  const { slug, iconFile, dashicon } = app.manifest;
  const restyled = useSetIcon(desk, iconFile ? [slug] : [slug, 'fallback']);
  const own = useImageUrl(desk.installer, app, iconFile);
  if (restyled) return <SetIcon url={restyled} size={size} />;
  return <BundleIcon slug={slug} url={own} dashicon={dashicon} size={size} />;
}

/** The number that an app has put on its icon. */
export function Badge({ registry, slug }: { registry: Registry; slug: string }): JSX.Element | null {
  const count = registry.getService(createDesktopService).badges.value.get(slug);
  return count ? <span class="ds-badge-count">{count > 99 ? '99+' : count}</span> : null;
}
