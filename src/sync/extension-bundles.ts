// Installs an extension's bundle, and puts it on the desktop or takes it off.
import { getRequestedPermissions } from '../bundle/permissions.ts';
import { createRecord } from '../installer/new-record.ts';
import type { Installer } from '../installer/types.ts';
import { getBundlePath, getOwnSlug } from '../protocol/extension-bundle.ts';
import type { Extension } from '../protocol/extensions.ts';
import type { Registry } from '../registry/types.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { ServerClient } from './types.ts';

export interface BundleHost {
  client: ServerClient;
  installer: Installer;
  registry: Registry;
}

interface InstallRequest {
  /** Whether the consent sheet may open, which it may only when the user has just asked for this. */
  mayAsk: boolean;
  /** Whether the code is the user's own edit. An agent's edit disables an extension. */
  isUpdate?: boolean;
}

/** Bundling an app on its dev server can take a while. */
const BUNDLE_TIMEOUT_MS = 120_000;

/** Reactive. */
export function findInstalled({ client, installer }: BundleHost, id: string): InstalledRecord | undefined {
  return installer.installed.value.find(({ catalog }) => catalog === client.getUrl(getBundlePath(id)));
}

/** Resolves to `undefined` if the bundle needs a consent that may not be asked for. */
export async function installExtension(
  host: BundleHost,
  { id }: Pick<Extension, 'id'>,
  { mayAsk, isUpdate }: InstallRequest,
): Promise<InstalledRecord | undefined> {
  const { client, installer } = host;
  const path = getBundlePath(id);
  const bundle = await installer.readBundle(
    await client.request<Blob>('GET', path, undefined, undefined, BUNDLE_TIMEOUT_MS),
  );
  const { manifest } = bundle;
  const old = findInstalled(host, id);
  if (old && old.hash === (await createRecord(bundle, {}))[0].hash) return old;
  const isSameSlug = old?.manifest.slug === manifest.slug;
  const isTaken =
    !isSameSlug && installer.installed.peek().some((each) => each.manifest.slug === manifest.slug);
  const hasNoCode =
    manifest.format === 'extension' &&
    Object(manifest).extra.kind !== 'page' &&
    manifest.slug === getOwnSlug(id);
  const asksNothingNew = getRequestedPermissions(manifest).every(
    (permission) => isSameSlug && old.grants.includes(permission),
  );
  const consented = asksNothingNew && !isTaken && (hasNoCode || (isUpdate && isSameSlug));
  if (!consented && !mayAsk) return undefined;
  const record = await installer.install(bundle, {
    catalog: client.getUrl(path),
    consented,
    alwaysAsk: true,
  });
  if (old && !isSameSlug) await installer.uninstall(old.manifest.slug);
  return record;
}

/** Brings back a widget's cards, or adds its first. An app's window is opened only for a user who is waiting for it. */
export function showExtension(
  { registry }: BundleHost,
  { manifest }: InstalledRecord,
  opensWindow: boolean,
): void {
  if (manifest.type === 'widget') registry.layout.setEnabled(manifest.id, true);
  else if (opensWindow) registry.use(manifest.slug);
}

/** What the bundle has saved is kept in every case. */
export async function hideExtension(host: BundleHost, id: string, isDeleted: boolean): Promise<void> {
  const manifest = findInstalled(host, id)?.manifest;
  if (!manifest) return;
  host.registry.stopUsing(manifest.slug);
  if (isDeleted || manifest.type !== 'widget') await host.installer.uninstall(manifest.slug);
}
