import { computed } from '@preact/signals';
import { type CatalogSource, createCatalogs } from '../../catalog/catalogs.ts';
import { toIndexUrl } from '../../catalog/urls.ts';
import { onAbort } from '../../common/abort.ts';
import type { CatalogClient, Installer, InstallerContext } from '../types.ts';
import { createDownloader } from './downloads.ts';
import { trackItems } from './items.ts';
import { checkUnlistedCatalogs, enforceRevocations, liftRevocations } from './revocation.ts';
import { withServerOffers } from './server-offers.ts';

/** Creates the client, which applies revocations until the store is closed. */
export function createCatalogClient(installer: Installer, context: InstallerContext): CatalogClient {
  const { store, prompts } = context;
  const sources: CatalogSource[] = [];
  const invalidSources: unknown[] = [];
  for (const source of context.catalogs ?? []) {
    try {
      sources.push({ ...source, url: toIndexUrl(source.url, document.baseURI) });
    } catch (error) {
      invalidSources.push(error);
    }
  }
  const stored = createCatalogs(store.database, sources, store.signal);
  const catalogs = withServerOffers(stored, installer.offersUrl, store.signal);
  const items = trackItems(catalogs.list, installer.installed);
  const updates = computed(() =>
    installer.installed.value.flatMap(({ manifest }) => {
      const item = items.value.get(manifest.slug);
      return item?.update === 'recommended' ? [item] : [];
    }),
  );

  async function refresh(urls?: string[]): Promise<void> {
    const startedAt = Date.now();
    await catalogs.refresh(urls);
    await liftRevocations(installer, catalogs, startedAt);
  }

  async function checkForUpdates(): Promise<void> {
    const urls = [...new Set(installer.installed.peek().flatMap(({ catalog }) => catalog ?? []))];
    if (urls.length === 0) return;
    await Promise.all([refresh(urls), checkUnlistedCatalogs(installer, catalogs, context)]);

    const releases = updates.peek().map(({ offer }) => `${offer?.row.slug}@${offer?.row.version}`);
    const announced = store.prefs.get('announcedUpdates');
    const isAnnounced = (release: string): boolean => Array.isArray(announced) && announced.includes(release);
    if (!installer.canInstall || releases.every(isAnnounced)) return;
    prompts.notifyUpdates?.(updates.peek(), () => store.prefs.set('announcedUpdates', releases));
  }

  if (!store.signal.aborted) onAbort(store.signal, enforceRevocations(installer, catalogs, context));
  return {
    catalogs,
    invalidSources,
    items,
    updates,
    refresh,
    checkForUpdates,
    ...createDownloader(installer),
  };
}
