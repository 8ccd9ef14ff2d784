import type { Mount } from '../../sdk/context.ts';

/** The globals under which a widget may register its mount. They all name one table. */
export const MOUNT_TABLE_NAMES = ['desktopModeWidgets', 'openStationWidgets', 'wpDesktopWidgets'];

/** A widget that a script registers, with any of a manifest's fields. */
export interface WidgetDefinition extends Record<string, unknown> {
  id: string;
  mount: Mount;
}
