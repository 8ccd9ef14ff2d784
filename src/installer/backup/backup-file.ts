import { formatCount } from '../../common/format-count.ts';
import type { Prefs } from '../../store/types.ts';
import { saveFile } from '../../ui/save-file.ts';
import type { Installer } from '../types.ts';

/** Makes a backup, hands it to the browser as a download, and records when. */
export async function downloadBackup(installer: Installer, prefs: Prefs): Promise<void> {
  saveFile(await installer.backUp(), 'deskshop-backup', 'zip');
  prefs.set('lastBackup', Date.now());
}

/** Returns when a backup was last downloaded in this browser. Reactive. */
export function getLastBackupTime(prefs: Prefs): number | undefined {
  const time = prefs.get('lastBackup');
  return typeof time === 'number' ? time : undefined;
}

/** Restores a backup, and returns a sentence that says what came back. */
export async function restoreBackupFile(installer: Installer, file: File): Promise<string> {
  const { bundles } = await installer.restore(file);
  return `Restored ${bundles > 0 ? `${formatCount(bundles, 'installed item')}, ` : ''}your layout and your data.`;
}
