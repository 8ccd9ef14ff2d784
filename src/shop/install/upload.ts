import type { Bundle } from '../../bundle/bundle.ts';
import { compareVersions } from '../../catalog/versions.ts';
import { DeskshopError } from '../../common/errors.ts';
import { assertNoConflicts } from '../../installer/new-record.ts';
import { reportProblem, reveal, type Shop, withActivity } from '../shop.ts';
import { restore } from './restore.ts';

/** Where a zip names its first entry. */
const FIRST_NAME_AT = 30;
const BACKUP_INDEX = 'backup.json';

/**
 * Takes in files that the user chose or dropped: bundles with one consent, then each workspace and backup.
 * A bad file holds up none of the others.
 */
export async function takeFiles(shop: Shop, files: readonly File[]): Promise<void> {
  const kinds = await Promise.all(files.map(kindOf));
  const those = (kind: Kind): File[] => files.filter((_, index) => kinds[index] === kind);
  if (those('bundle').length > 0) {
    await installFiles(shop, those('bundle')).catch((error) =>
      reportProblem(shop, 'Nothing was installed', error),
    );
  }
  for (const file of those('backup')) await restore(shop, file);
  for (const file of those('workspace')) {
    await (await import('../workspace/transfer.ts')).importWorkspace(shop, file);
  }
}

type Kind = 'bundle' | 'workspace' | 'backup';

async function kindOf(file: File): Promise<Kind> {
  if (/\.odd(\.json)?$/i.test(file.name)) return 'workspace';
  if (/\.wp$/i.test(file.name)) return 'bundle';
  const firstName = file.slice(FIRST_NAME_AT, FIRST_NAME_AT + BACKUP_INDEX.length).text();
  // What cannot be read, such as a folder, gets its explanation from the bundle reader.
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
      const rival = chosen.get(slug);
      const rivalWins = rival && compareVersions(rival.bundle.manifest.version, version) > 0;
      const [kept, dropped] = rivalWins ? [rival, next] : [next, rival];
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
    reveal(shop, await installer.installAll([...chosen.values()].map(({ bundle }) => bundle)));
}
