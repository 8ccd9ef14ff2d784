import { openStore, type Store } from '../../store/store.ts';
import type { Library, LibraryOptions } from '../library.ts';

/** Loads what a desktop needs to draw itself. The code that changes what is installed loads on first use. */
export async function openLibrary(options: LibraryOptions): Promise<Library> {
  let last = { text: '', time: 0 };
  function tellNotSaved(name: string, why: string): void {
    const text = `${name} could not save. ${why}`;
    // A widget may be refused many times a second.
    if (text === last.text && Date.now() - last.time < 3000) return;
    last = { text, time: Date.now() };
    options.prompts.toast(text, { tone: 'error' });
  }
  const store = await openStore({ ...options, tellNotSaved });
  const { entries, layout, prefs, data, notices, database, close } = store;

  const later =
    <Args extends unknown[], Result>(
      load: () => Promise<(store: Store, options: LibraryOptions, ...args: Args) => Promise<Result>>,
    ) =>
    async (...args: Args): Promise<Result> =>
      (await load())(store, options, ...args);
  const installing = (): Promise<typeof import('./install.ts')> => import('./install.ts');
  const changing = (): Promise<typeof import('./changes.ts')> => import('./changes.ts');

  return {
    entries,
    layout,
    prefs,
    data,
    notices,
    database,
    tellNotSaved,
    canInstall: options.canInstall ?? true,
    read: async (file) => (await import('./read.ts')).read(file),
    install: later(async () => (await installing()).install),
    installAll: later(async () => (await installing()).installAll),
    uninstall: later(async () => (await changing()).uninstall),
    rollBack: later(async () => (await changing()).rollBack),
    passTrial: later(async () => (await changing()).passTrial),
    setGrant: later(async () => (await changing()).setGrant),
    setRevoked: later(async () => (await changing()).setRevoked),
    files: (entry) => store.shelf.files(entry),
    art: async (slug, path) => (path ? (await import('./art.ts')).art(store, slug, path) : undefined),
    backUp: later(async () => (await import('./back-up.ts')).backUp),
    restore: later(async () => (await import('./restore.ts')).restore),
    close,
  };
}
