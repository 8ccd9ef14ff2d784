import type { Bundle } from '../../bundle/bundle.ts';
import { compareVersions } from '../../catalog/versions.ts';
import { DeskshopError } from '../../common/errors.ts';
import { assertNoConflicts } from '../../installer/new-record.ts';
import { reportProblem, revealInstalled, type Shop, withActivity } from '../shop.ts';
import { restoreFile } from './restore.ts';

/** The offset of the first entry's name in a zip. */
const FIRST_NAME_OFFSET = 30;
const BACKUP_INDEX = 'backup.json';

/**
 * Handles files that the user chose or dropped: first the bundles, with one consent, then each backup and
 * workspace. An invalid file does not block the others.
 */
export async function importFiles(shop: Shop, files: readonly File[]): Promise<void> {
  const kinds = await Promise.all(files.map(detectKind));
  const filterByKind = (kind: FileKind): File[] => files.filter((_, index) => kinds[index] === kind);
  if (filterByKind('bundle').length > 0) {
    await installFiles(shop, filterByKind('bundle')).catch((error) =>
      reportProblem(shop, 'Nothing was installed', error),
    );
  }
  for (const file of filterByKind('backup')) await restoreFile(shop, file);
  for (const file of filterByKind('workspace')) {
    await (await import('../workspace/transfer.ts')).importWorkspace(shop, file);
  }
}

type FileKind = 'bundle' | 'workspace' | 'backup';

async function detectKind(file: File): Promise<FileKind> {
  if (/\.odd(\.json)?$/i.test(file.name)) return 'workspace';
  if (/\.wp$/i.test(file.name)) return 'bundle';
  const firstName = file.slice(FIRST_NAME_OFFSET, FIRST_NAME_OFFSET + BACKUP_INDEX.length).text();
  // An unreadable file, such as a folder, counts as a bundle, so that the bundle reader reports the error.
  return (await firstName.catch(() => '')) === BACKUP_INDEX ? 'backup' : 'bundle';
}

/** Of several files with one slug, the newest version is installed. */
async function installFiles(shop: Shop, files: File[]): Promise<void> {
  const { installer } = shop;
  if (!installer.canInstall) {
    throw new DeskshopError('missing_capability', 'Your account may not install. Ask an administrator.');
  }
  const chosen = new Map<string, { file: File; bundle: Bundle }>();
  for (const [index, file] of files.entries()) {
    const activity = `Reading ${file.name}${files.length > 1 ? ` (${index + 1} of ${files.length})` : ''}…`;
    try {
      const next = { file, bundle: await withActivity(shop, activity, installer.readBundle(file)) };
      assertNoConflicts([next.bundle.manifest], installer.installed.peek());
      const { slug, version } = next.bundle.manifest;
      const duplicate = chosen.get(slug);
      const isDuplicateNewer = duplicate && compareVersions(duplicate.bundle.manifest.version, version) > 0;
      const [kept, dropped] = isDuplicateNewer ? [duplicate, next] : [next, duplicate];
      chosen.set(slug, kept);
      if (!dropped) continue;
      reportProblem(
        shop,
        `${dropped.file.name} was left out`,
        `${kept.file.name} has the same slug, "${slug}".`,
      );
    } catch (error) {
      reportProblem(shop, `${file.name} was not installed`, error);
    }
  }
  if (chosen.size > 0)
    revealInstalled(shop, await installer.installAll([...chosen.values()].map(({ bundle }) => bundle)));
}
