import { DeskshopError } from '../../bundle/errors.ts';
import { type Grant, grantsAskedBy, isOrigin, originsIn } from '../../bundle/permissions.ts';
import { bundlePrefix } from '../../store/data-keys.ts';
import type { Entry } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import type { LibraryOptions } from '../library.ts';
import { dropFromUse, erasuresOf, forgetPrefs } from './traces.ts';

export function requireInstaller({ canInstall = true }: LibraryOptions): void {
  if (canInstall) return;
  throw new DeskshopError(
    'missing_capability',
    'Your account may use what is installed, but not install or uninstall. Ask an administrator.',
  );
}

export async function uninstall(
  store: Store,
  library: LibraryOptions,
  slug: string,
  { deleteData = false }: { deleteData?: boolean } = {},
): Promise<void> {
  requireInstaller(library);
  const { id } = installed(slug, store.find(slug)).manifest;
  // With the journal folded first, a page that dies after the commit leaves no note to bring data back.
  if (deleteData) await store.journal.fold();
  const alongside = deleteData ? await erasuresOf(store.database, slug) : [];
  await store.commit({ slugs: [slug], decide: () => [undefined], alongside }, async () => {
    store.layout.edit((layout) => {
      layout.enabled = layout.enabled.filter((widgetId) => widgetId !== id);
      if (!deleteData) return;
      layout.cards = layout.cards.filter(({ widgetId }) => widgetId !== id);
      layout.removed = layout.removed.filter(({ widgetId }) => widgetId !== id);
    });
    dropFromUse(store.prefs, slug);
    if (!deleteData) return;
    forgetPrefs(store.prefs, slug);
    store.journal.discard(bundlePrefix(slug));
    await store.data.replaced(slug, true);
  });
}

export async function rollBack(store: Store, library: LibraryOptions, slug: string): Promise<void> {
  requireInstaller(library);
  await amend(store, slug, ({ previous, manifest, grants }) => {
    if (!previous)
      throw new DeskshopError('not_found', `${manifest.name} has no earlier version to go back to.`);
    const withdrawn = grantsAskedBy(manifest).filter((grant) => !grants.includes(grant));
    return {
      ...previous,
      grants: previous.grants.filter((grant) => !withdrawn.includes(grant)),
      rolledBackFrom: manifest.version,
    };
  });
}

export async function passTrial(store: Store, _library: LibraryOptions, slug: string): Promise<void> {
  const tried = store.find(slug);
  if (!tried?.onTrial) return;
  await amend(store, slug, (entry) => {
    const { onTrial: _onTrial, ...passed } = entry;
    return entry.revision === tried.revision ? passed : entry;
  });
}

export async function setGrant(
  store: Store,
  _library: LibraryOptions,
  slug: string,
  grant: Grant,
  granted: boolean,
): Promise<void> {
  if (granted && !originsIn([grant]).every(isOrigin)) {
    throw new DeskshopError(
      'invalid_arguments',
      `"${grant}" does not name an origin, such as https://example.com.`,
    );
  }
  const without = (grants: Grant[]): Grant[] => grants.filter((held) => held !== grant);
  await amend(store, slug, (entry) => {
    if (granted) return entry.grants.includes(grant) ? entry : { ...entry, grants: [...entry.grants, grant] };
    // What the user takes away must not come back with a roll-back.
    const previous = entry.previous && { ...entry.previous, grants: without(entry.previous.grants) };
    return { ...entry, grants: without(entry.grants), ...(previous && { previous }) };
  });
}

export function setRevoked(
  store: Store,
  _library: LibraryOptions,
  slug: string,
  reason: string | undefined,
): Promise<void> {
  return amend(store, slug, ({ revoked: _revoked, ...entry }) =>
    reason === undefined ? entry : { ...entry, revoked: reason },
  );
}

function amend(store: Store, slug: string, change: (entry: Entry) => Entry): Promise<void> {
  return store.commit({ slugs: [slug], decide: ([entry]) => [change(installed(slug, entry))] });
}

function installed(slug: string, entry: Entry | undefined): Entry {
  if (!entry) throw new DeskshopError('not_installed', `No bundle with the slug "${slug}" is installed.`);
  return entry;
}
