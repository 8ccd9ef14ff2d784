import { safeLocalStorage } from './local-storage.ts';

/**
 * Desktop Mode stores each of a widget's values in `localStorage`, as JSON text under `<prefix><id>.<key>`.
 */
export const DESKTOP_MODE_PREFIX = 'desktop-mode.widget.';

export function listDesktopModeKeys(id: string): string[] {
  const prefix = `${DESKTOP_MODE_PREFIX}${id}.`;
  return safeLocalStorage.keys(prefix).map((key) => key.slice(prefix.length));
}
