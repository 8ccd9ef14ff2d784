import { zipInWorker } from '../installer/worker/client.ts';
import type { User } from '../protocol/accounts.ts';
import { unpackFiles } from '../store/bundle-store.ts';
import type { SyncContext } from './context.ts';
import { toSyncError } from './http.ts';
import { INSTALL_PREFIX } from './local-records.ts';

/** Sends an installed bundle's files, which the server asks for when it does not have their hash. */
export async function uploadBundle({ store, http }: SyncContext, user: User, key: string): Promise<void> {
  const [record] = await store.bundleStore.list([key.slice(INSTALL_PREFIX.length)]);
  if (!record) return;
  try {
    const archive = await zipInWorker(unpackFiles(await store.bundleStore.readFiles(record)));
    const query = new URLSearchParams({ id: record.manifest.id, type: record.manifest.type });
    await http.request('PUT', `/streams/${user.id}/files/${record.hash}?${query}`, archive);
  } catch (error) {
    throw toSyncError(error, `${record.manifest.name} could not be sent to the server.`);
  }
}
