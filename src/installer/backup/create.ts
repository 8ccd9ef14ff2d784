import { listStoredCatalogs } from '../../catalog/cache.ts';
import { errorMessage } from '../../common/errors.ts';
import { splitKey } from '../../protocol/data-keys.ts';
import { unpackFiles } from '../../store/bundle-store.ts';
import { getScope } from '../../store/record-types.ts';
import type { InstallerContext } from '../types.ts';
import { zipInWorker } from '../worker/client.ts';
import { type Backup, writeBackup } from './format.ts';
import { listRecords } from './records.ts';

/** Creates a backup of everything except permissions and secrets, including data kept after an uninstall. */
export async function createBackup({ store, prompts }: InstallerContext): Promise<Blob> {
  const catalogs = (await listStoredCatalogs(store.database))
    .filter(({ added }) => added)
    .map(({ url, publicKey }) => ({ url, publicKey }));
  const backup: Backup = {
    bundles: [],
    archives: new Map(),
    catalogs,
    records: listRecords(store),
    data: [],
  };

  for (const [path, text] of await store.data.readLatest('data/')) {
    const [slug, space, key] = splitKey(path);
    if (text !== undefined && getScope(path) !== 'secret') backup.data.push([slug, space, key, text]);
  }
  for (const record of store.installed.peek()) {
    const { manifest, catalog, revoked } = record;
    try {
      backup.archives.set(
        manifest.slug,
        await zipInWorker(unpackFiles(await store.bundleStore.readFiles(record))),
      );
      backup.bundles.push({ slug: manifest.slug, catalog, revoked });
    } catch (error) {
      // One damaged bundle must not prevent the user from backing up their data.
      prompts.toast(`The backup holds ${manifest.name}’s data, but not its code. ${errorMessage(error)}`, {
        tone: 'error',
      });
    }
  }
  return writeBackup(backup);
}
