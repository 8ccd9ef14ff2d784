import { type Bundle, holdsCode } from '../../bundle/bundle.ts';
import { type Grant, grantsAskedBy } from '../../bundle/permissions.ts';
import type { Entry } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import type { InstallOptions, LibraryOptions } from '../library.ts';
import { requireInstaller } from './changes.ts';
import { askConsent, describe } from './consent.ts';
import { askToPersist, newEntry, refuseClashes } from './new-entries.ts';
import { read } from './read.ts';

type Incoming = Bundle & InstallOptions;

export async function install(
  store: Store,
  library: LibraryOptions,
  file: Blob | Bundle,
  options?: InstallOptions,
): Promise<Entry> {
  requireInstaller(library);
  const bundle = (file as Bundle | undefined)?.manifest ? (file as Bundle) : await read(file as Blob);
  const [entry] = await installAll(store, library, [{ ...bundle, ...options }]);
  return entry as Entry;
}

export async function installAll(
  store: Store,
  library: LibraryOptions,
  bundles: Incoming[],
): Promise<Entry[]> {
  requireInstaller(library);
  const manifests = bundles.map(({ manifest }) => manifest);
  for (const { manifest, verify } of bundles) verify?.(manifest);
  refuseClashes(manifests, store.entries.peek());

  const open = bundles.filter(({ consented }) => !consented);
  const rows = open.map((bundle) => {
    const held = store.find(bundle.manifest.slug)?.grants ?? [];
    const asks = grantsAskedBy(bundle.manifest).filter((grant) => !held.includes(grant));
    return describe(store, bundle, asks);
  });
  const due = rows.some(({ manifest, asks, replaces }, index) => {
    const displaces = replaces && !isUpdate(open[index]?.catalog, replaces);
    return holdsCode(manifest) && (!library.codeConsent.get() || asks.length > 0 || displaces);
  });
  if (due || open.some(({ alwaysAsk }) => alwaysAsk))
    await askConsent(library, { kind: 'install', bundles: rows });

  const made = [];
  for (const bundle of bundles) made.push(await newEntry(bundle, bundle.catalog));
  const fresh = made.map(([entry]) => entry);
  let installed = fresh;
  await store.commit({
    slugs: manifests.map(({ slug }) => slug),
    files: new Map(made.map(([{ revision }, files]) => [revision, files])),
    decide(stored) {
      refuseClashes(manifests, stored);
      installed = fresh.map((entry, index) => succeed(entry, stored[index]));
      return installed;
    },
  });
  askToPersist();
  return installed;
}

function isUpdate(catalog: string | undefined, old: Entry): boolean {
  return catalog !== undefined && catalog === old.catalog;
}

/** Gives a new entry its grants, and what it inherits from the one that it replaces. */
function succeed(entry: Entry, old: Entry | undefined): Entry {
  const asked = grantsAskedBy(entry.manifest);
  if (!old) return { ...entry, grants: asked };
  // What the user allowed beyond the old manifest stays. Page access was given to the old code alone.
  const lapsed: Grant[] = [...grantsAskedBy(old.manifest), 'page'];
  const grants = [...new Set([...asked, ...old.grants.filter((grant) => !lapsed.includes(grant))])];
  if (!isUpdate(entry.catalog, old)) return { ...entry, grants };
  const { previous, onTrial: _onTrial, ...replaced } = old;
  if (old.manifest.version === entry.manifest.version)
    return { ...entry, grants, ...(previous && { previous }) };
  return { ...entry, grants, previous: replaced, ...(holdsCode(entry.manifest) && { onTrial: true }) };
}
