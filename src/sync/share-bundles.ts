// Gets the code of a card that someone else shares.
import type { Bundle } from '../bundle/bundle.ts';
import { downloadBundle } from '../catalog/download.ts';
import { DeskshopError } from '../common/errors.ts';
import { createRecord } from '../installer/new-record.ts';
import type { Installer, InstallOptions } from '../installer/types.ts';
import type { Share } from '../protocol/shares.ts';
import type { ServerClient } from './types.ts';

const hashBundle = async (bundle: Bundle): Promise<string | undefined> =>
  (await createRecord(bundle, {}))[0].hash;

/**
 * Installs the owner's bundle, after the user's consent. The owner's word for its publisher counts for nothing: it
 * is an upload, unless one of the user's own catalogs offers the same files.
 */
export async function installSharedBundle(
  client: Pick<ServerClient, 'request'>,
  installer: Installer,
  share: Share,
): Promise<void> {
  const bundle = await installer.readBundle(await client.request<Blob>('GET', `/shares/${share.id}/bundle`));
  const { slug, id } = bundle.manifest;
  if (slug !== share.slug || id !== share.widgetId || (await hashBundle(bundle)) !== share.bundle?.hash)
    throw new DeskshopError(
      'sha256_mismatch',
      `${share.owner.displayName}’s files of ${share.label} have changed or are damaged, so nothing was installed. Try again.`,
    );
  const source = await findInCatalogs(installer, share);
  await installer.install(bundle, { ...source, alwaysAsk: true, sharedBy: share.owner.displayName });
}

/** A catalog that has the same files gives the bundle its updates and revocations. */
async function findInCatalogs(installer: Installer, { slug, bundle }: Share): Promise<InstallOptions> {
  const catalogs = await installer.loadCatalogs();
  await catalogs.refresh();
  const item = catalogs.items.peek().get(slug);
  for (const offer of [item?.offer ?? [], item?.others ?? []].flat()) {
    if (offer.row.version !== bundle?.version) continue;
    // A catalog that cannot be reached proves nothing, and the owner's files will do.
    const hash = await downloadBundle(offer.row, offer.resolve)
      .then(installer.readBundle)
      .then(hashBundle, () => undefined);
    if (hash === bundle.hash) return { catalog: offer.catalog, publicKey: offer.publicKey };
  }
  return {};
}
