import type { JSX } from 'preact';
import type { Registry } from '../../registry/types.ts';
import createDesktopService from '../../services/desktop/service.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { useImageUrl } from '../../ui/use-image-url.ts';
import type { DesktopContext } from '../context.ts';
import { findInstalled, type RecordOfType } from '../installed.ts';
import './app-icon.css';

/** Returns the URL of the selected icon set's image for the first of `roles` that the set has. */
export function useIconSetImage(
  { installer, registry }: DesktopContext,
  roles: string[],
): string | undefined {
  const iconSet = findInstalled(registry, 'icon-set', registry.prefs.get('iconSet'));
  const icons = iconSet?.manifest.icons ?? {};
  const role = roles.find((name) => Object.hasOwn(icons, name));
  return useImageUrl(installer, iconSet, role && icons[role]);
}

/** An icon set's image has its own outline, so it is drawn without a background. */
export function IconSetImage({ url, size }: { url: string; size: number }): JSX.Element {
  return <img class="ds-set-icon" src={url} alt="" width={size} height={size} draggable={false} />;
}

/** Shows the app's own icon, unless the icon set has an image named after the app's slug. */
export function AppIcon({
  desktop,
  app,
  size,
}: {
  desktop: DesktopContext;
  app: RecordOfType<'app'>;
  size: number;
}): JSX.Element {
  const { slug, iconFile, dashicon } = app.manifest;
  const iconSetUrl = useIconSetImage(desktop, iconFile ? [slug] : [slug, 'fallback']);
  const ownUrl = useImageUrl(desktop.installer, app, iconFile);
  if (iconSetUrl) return <IconSetImage url={iconSetUrl} size={size} />;
  return <BundleIcon slug={slug} url={ownUrl} dashicon={dashicon} size={size} />;
}

/** The number that an app has put on its icon. */
export function AppBadge({ registry, slug }: { registry: Registry; slug: string }): JSX.Element | null {
  const count = registry.getService(createDesktopService).badges.value.get(slug);
  return count ? <span class="ds-badge-count">{count > 99 ? '99+' : count}</span> : null;
}
