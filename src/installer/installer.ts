import { openStore, type Store } from '../store/store.ts';
import type { Installer, InstallerOptions } from './types.ts';

/** Loads what a desktop needs to draw itself. The code that changes what is installed loads on first use. */
export async function createInstaller(options: InstallerOptions): Promise<Installer> {
  let last = { text: '', time: 0 };
  function tellNotSaved(name: string, why: string): void {
    const text = `${name} could not save. ${why}`;
    // A widget may be refused many times a second.
    if (text === last.text && Date.now() - last.time < 3000) return;
    last = { text, time: Date.now() };
    options.prompts.toast(text, { tone: 'error' });
  }
  const store = await openStore({ ...options, onWriteFailed: tellNotSaved });
  const { installed: records, layout, prefs, data, notices, database, close } = store;

  const later =
    <Args extends unknown[], Result>(
      load: () => Promise<(store: Store, options: InstallerOptions, ...args: Args) => Promise<Result>>,
    ) =>
    async (...args: Args): Promise<Result> =>
      (await load())(store, options, ...args);
  const installing = (): Promise<typeof import('./install.ts')> => import('./install.ts');
  const changing = (): Promise<typeof import('./manage.ts')> => import('./manage.ts');

  return {
    installed: records,
    layout,
    prefs,
    data,
    notices,
    database,
    reportWriteFailure: tellNotSaved,
    canInstall: options.canInstall ?? true,
    readBundle: async (file) => (await import('./worker/client.ts')).readInWorker(file),
    install: later(async () => (await installing()).install),
    installAll: later(async () => (await installing()).installAll),
    uninstall: later(async () => (await changing()).uninstall),
    rollBack: later(async () => (await changing()).rollBack),
    confirmUpdate: later(async () => (await changing()).confirmUpdate),
    setPermission: later(async () => (await changing()).setPermission),
    setRevoked: later(async () => (await changing()).setRevoked),
    readFiles: (record) => store.bundleStore.readFiles(record),
    imageUrl: async (slug, path) =>
      path ? (await import('./image-urls.ts')).imageUrl(store, slug, path) : undefined,
    backUp: later(async () => (await import('./backup/create.ts')).backUp),
    restore: later(async () => (await import('./backup/restore.ts')).restore),
    close,
  };
}
