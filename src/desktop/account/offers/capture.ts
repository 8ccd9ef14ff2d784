import type { StartingBundle, StartingDesktop } from '../../../protocol/offers.ts';
import { readColorPair } from '../../../registry/theme.ts';
import type { Registry } from '../../../registry/types.ts';
import { isPinned } from '../../../store/pins.ts';
import type { InstalledRecord } from '../../../store/types.ts';
import { findInstalled, listInstalled } from '../../installed.ts';
import { PHOTO_ID } from '../../wallpaper/still-pref.ts';

/** A desktop's layout and appearance, and the installed bundles that they need. */
export interface CapturedDesktop extends Pick<StartingDesktop, 'pages' | 'appearance'> {
  records: InstalledRecord[];
}

/** Describes the desktop, or one page of it. It reads nothing that a bundle has saved. Reactive. */
export function captureDesktop(registry: Registry, onlyPageId?: string): CapturedDesktop {
  const { layout, prefs } = registry;
  const widgets = listInstalled(registry, 'widget');
  const pages = layout.pages.list.value
    .filter(({ id }) => !onlyPageId || id === onlyPageId)
    .map(({ id, name }) => ({
      name,
      cards: layout.cards.value.flatMap(({ pageId, widgetId, wide, narrow }) => {
        const record = pageId === id && widgets.find(({ manifest }) => manifest.id === widgetId);
        return record ? { slug: record.manifest.slug, wide, narrow } : [];
      }),
    }));
  const appearance = captureAppearance(registry);
  const apps = onlyPageId ? [] : listInstalled(registry, 'app');
  const slugs = new Set([
    ...pages.flatMap(({ cards }) => cards.map(({ slug }) => slug)),
    ...apps.filter(({ manifest }) => isPinned(prefs, manifest)).map(({ manifest }) => manifest.slug),
    appearance.scene,
    appearance.iconSet,
    appearance.cursorSet,
  ]);
  const records = [...slugs].flatMap(
    (slug) => registry.runnable.value.find(({ manifest }) => manifest.slug === slug) ?? [],
  );
  return { pages, appearance, records };
}

function captureAppearance(registry: Registry): StartingDesktop['appearance'] {
  const { prefs, theme } = registry;
  const { id } = Object(prefs.get('wallpaper'));
  // A photo is the administrator's own data.
  const wallpaperColors = id === PHOTO_ID ? undefined : readColorPair(prefs.get('wallpaper'));
  const { custom } = Object(prefs.get('accent'));
  return {
    theme: theme.choice.value === 'system' ? undefined : theme.choice.value,
    accent: theme.accent.value && { ...theme.accent.value, custom },
    wallpaper: wallpaperColors && { id, ...wallpaperColors },
    scene: findInstalled(registry, 'scene', prefs.get('scene'))?.manifest.slug,
    iconSet: findInstalled(registry, 'icon-set', prefs.get('iconSet'))?.manifest.slug,
    cursorSet: findInstalled(registry, 'cursor-set', prefs.get('cursorSet'))?.manifest.slug,
  };
}

export function toStartingBundle(
  { manifest }: InstalledRecord,
  source: StartingBundle['source'],
): StartingBundle {
  const { slug, label, type } = manifest;
  return { slug, name: label, source, ...(type === 'app' && { isPinned: true }) };
}
