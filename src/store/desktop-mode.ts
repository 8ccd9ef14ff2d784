import type { DatabaseWrite } from './database.ts';
import { safeLocalStorage } from './local-storage.ts';
import { RECORD_TYPES } from './record-types.ts';

/**
 * Desktop Mode stores each of a widget's values in `localStorage`, as JSON text under `<prefix><id>.<key>`.
 */
export const DESKTOP_MODE_PREFIX = 'desktop-mode.widget.';

export function listDesktopModeKeys(id: string): string[] {
  const prefix = `${DESKTOP_MODE_PREFIX}${id}.`;
  return safeLocalStorage.keys(prefix).map((key) => key.slice(prefix.length));
}

export function deleteDesktopModeData(id: string): void {
  for (const key of listDesktopModeKeys(id))
    safeLocalStorage.set(`${DESKTOP_MODE_PREFIX}${id}.${key}`, undefined);
}

/** Returns the write after which a widget's values are never imported from Desktop Mode again. */
export function createImportedMark(slug: string): DatabaseWrite {
  return [`adopted/${slug}`, { v: RECORD_TYPES.adopted.version }];
}
