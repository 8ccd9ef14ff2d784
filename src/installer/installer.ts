import { computed, effect, signal } from '@preact/signals';
import { onAbort } from '../common/abort.ts';
import type { Store } from '../store/store.ts';
import type { CatalogClient, Installer, InstallerContext, InstallerOptions } from './types.ts';

/** This is long enough for the desktop's widgets to have started. */
const FIRST_CHECK_DELAY_MS = 3000;
const CHECK_INTERVAL_MS = 6 * 60 * 60 * 1000;

/** Creates the installer. Most visits install nothing, so the code of each operation loads on first use. */
export function createInstaller(store: Store, options: InstallerOptions): Installer {
  const { canInstall = true, capabilities } = options;
  const context: InstallerContext = { ...options, store, canInstall };
  let catalogClient: CatalogClient | undefined;

  const usesCatalogs = computed(() => store.installed.value.some(({ catalog }) => catalog));

  async function checkForUpdates(): Promise<void> {
    if (!usesCatalogs.peek()) return;
    await (await installer.loadCatalogs()).checkForUpdates();
  }

  const installer: Installer = {
    installed: store.installed,
    notices: store.notices,
    canInstall,
    hasWordPress: !!options.hasWordPress,
    hasOwnCatalog: !!options.catalogs?.length,
    offersUrl: signal(),
    findMissingCapabilities: (manifest) =>
      manifest.capabilities.filter((name) => capabilities && !capabilities.includes(name)),
    readDataUsage: store.data.readUsage,
    readFiles: (record) => store.bundleStore.readFiles(record),
    getImageUrl: async (slug, path) =>
      path ? (await import('./image-urls.ts')).getImageUrl(store, slug, path) : undefined,
    readBundle: async (file) => (await import('./worker/client.ts')).readInWorker(file),
    install: async (file, callOptions) => (await import('./install.ts')).install(context, file, callOptions),
    installAll: async (bundles) => (await import('./install.ts')).installAll(context, bundles),
    uninstall: (slug, callOptions) =>
      options.whileStopped(slug, async () =>
        (await import('./manage.ts')).uninstall(context, slug, callOptions),
      ),
    rollBack: async (slug) => (await import('./manage.ts')).rollBack(context, slug),
    review: async (slug) => (await import('./review.ts')).review(context, slug),
    confirmUpdate: async (slug) => (await import('./manage.ts')).confirmUpdate(store, slug),
    setPermission: async (slug, permission, granted) =>
      (await import('./manage.ts')).setPermission(store, slug, permission, granted),
    setRevoked: async (slug, reason) => (await import('./manage.ts')).setRevoked(store, slug, reason),
    backUp: async () => (await import('./backup/create.ts')).createBackup(context),
    restore: async (file) => (await import('./backup/restore.ts')).restoreBackup(context, file),
    async loadCatalogs() {
      const { createCatalogClient } = await import('./catalogs/client.ts');
      catalogClient ??= createCatalogClient(installer, context);
      return catalogClient;
    },
    scheduleBackgroundWork() {
      const check = (): Promise<void> => checkForUpdates().catch(reportError);
      const firstTimer = setTimeout(async () => {
        // Maintenance fails offline or on a full disk, and can wait for another visit.
        if (store.installed.peek().length > 0)
          await import('./maintenance.ts')
            .then(({ runMaintenance }) => runMaintenance(store))
            .catch(() => {});
        if (!store.signal.aborted) await check();
      }, FIRST_CHECK_DELAY_MS);
      const stopRepeating = effect(() => {
        if (!usesCatalogs.value) return undefined;
        const timer = setInterval(check, CHECK_INTERVAL_MS);
        return () => clearInterval(timer);
      });
      onAbort(store.signal, () => {
        clearTimeout(firstTimer);
        stopRepeating();
      });
    },
  };
  return installer;
}
