import { effect } from '@preact/signals';
import type { Manifest } from '../../bundle/bundle.ts';
import type { Catalogs } from '../../catalog/catalogs.ts';
import { findRevocation } from '../../catalog/format.ts';
import type { InstalledRecord } from '../../store/types.ts';
import type { Installer, InstallerContext } from '../types.ts';

/** Returns why the catalog that a bundle came from has revoked this version, if it has. Reactive. */
export function findRevocationReason(
  catalogs: Catalogs,
  record: Pick<InstalledRecord, 'catalog' | 'manifest'>,
): string | undefined {
  const cached = catalogs.list.value.find(({ url }) => url === record.catalog)?.cached;
  return cached && findRevocation(cached.catalog, record.manifest)?.reason;
}

/** Switches off every bundle that its own catalog revokes, and notifies the user. Returns the teardown. */
export function enforceRevocations(
  installer: Installer,
  catalogs: Catalogs,
  { store: { prefs }, prompts }: InstallerContext,
): () => void {
  function notifyIfUnseen(manifest: Manifest, reason: string): void {
    const pref = `unexplained:${manifest.slug}` as const;
    if (prefs.get(pref)) prompts.notifyRevoked?.(manifest, reason, () => prefs.set(pref, undefined));
  }

  async function revoke({ manifest, revoked }: InstalledRecord, reason: string): Promise<void> {
    const isNew = revoked === undefined;
    // This is stored first, so that a reload cannot make the widget disappear without an explanation.
    if (isNew) prefs.set(`unexplained:${manifest.slug}`, true);
    await installer.setRevoked(manifest.slug, reason);
    if (isNew) notifyIfUnseen(manifest, reason);
  }

  for (const { manifest, revoked } of installer.installed.peek()) {
    if (revoked !== undefined) notifyIfUnseen(manifest, revoked);
  }
  const inProgress = new Set<string>();
  return effect(() => {
    for (const record of installer.installed.value) {
      const { slug } = record.manifest;
      const reason = findRevocationReason(catalogs, record);
      if (reason === undefined || reason === record.revoked || inProgress.has(slug)) continue;
      inProgress.add(slug);
      revoke(record, reason)
        .catch(reportError)
        .finally(() => inProgress.delete(slug));
    }
  });
}

/**
 * Switches on again what a catalog no longer revokes. Only catalogs fetched since `since` count, because another tab
 * may know of a revocation that a cached catalog lacks.
 */
export async function liftRevocations(
  installer: Installer,
  catalogs: Catalogs,
  since: number,
): Promise<void> {
  const fresh = catalogs.list.peek().filter(({ cached }) => cached && cached.fetchedAt >= since);
  for (const record of installer.installed.peek()) {
    if (record.revoked === undefined || !fresh.some(({ url }) => url === record.catalog)) continue;
    if (findRevocationReason(catalogs, record) !== undefined) continue;
    await installer.setRevoked(record.manifest.slug, undefined).catch(reportError);
  }
}
