import type { Registry } from '../../registry/types.ts';
import { findInstalled, listInstalled, type RecordOfType } from '../installed.ts';

/** The icons that open pages of the Shop, by their names in an icon set. */
const SHORTCUT_ROLES = ['odd', 'my-wordpress', 'content-graph'] as const;

export type ShortcutRole = (typeof SHORTCUT_ROLES)[number];

/** The Shop's shortcuts show only with an icon set, which the user chose in order to see them. Reactive. */
export function listShortcutRoles(registry: Registry): ShortcutRole[] {
  return findInstalled(registry, 'icon-set', registry.prefs.get('iconSet')) ? [...SHORTCUT_ROLES] : [];
}

/** Returns the apps that have a desktop icon. Reactive. */
export function listIconApps(registry: Registry): RecordOfType<'app'>[] {
  return listInstalled(registry, 'app').filter(({ manifest }) => manifest.surfaces.desktop);
}

export function hasDesktopIcons(registry: Registry): boolean {
  return listShortcutRoles(registry).length + listIconApps(registry).length > 0;
}
