// What the browser and the server both need to write a backup. `installer/backup/format.ts` reads it.
export const BACKUP_FORMAT = 'deskshop-backup';
export const BACKUP_VERSION = 2;
export const BACKUP_INDEX_FILE = 'backup.json';
/** Limits both the zip and what it unpacks to. */
export const MAX_BACKUP_BYTES = 2 ** 30;

export function getBackupBundlePath(slug: string): string {
  return `bundles/${slug}.wp`;
}
