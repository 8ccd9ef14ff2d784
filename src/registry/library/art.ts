import { effect } from '@preact/signals';
import { inertSvg, svgDataUrl } from '../../bundle/inert-svg.ts';
import { openPacked } from '../../bundle/packed-files.ts';
import type { Entry } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';

/** URLs by revision, then by path. */
type Gallery = Map<string, Map<string, Promise<string | undefined>>>;

const galleries = new WeakMap<Store, Gallery>();

export async function art(store: Store, slug: string, path: string): Promise<string | undefined> {
  const entry = store.find(slug);
  if (!entry) return undefined;
  const gallery = galleries.get(store) ?? openGallery(store);
  const urls = gallery.get(entry.revision) ?? new Map();
  gallery.set(entry.revision, urls);
  // Art that cannot be read leaves a glyph in its place. Running the bundle tells the user what is wrong.
  const url = urls.get(path) ?? urlOf(store, entry, path).catch(() => void urls.delete(path));
  urls.set(path, url);
  return url;
}

/** Lets go of a revision's URLs once it is no longer installed. */
function openGallery(store: Store): Gallery {
  const gallery: Gallery = new Map();
  function keepOnly(entries: readonly Entry[]): void {
    const kept = new Set(entries.map(({ revision }) => revision));
    for (const [revision, urls] of gallery) {
      if (kept.has(revision)) continue;
      gallery.delete(revision);
      for (const made of urls.values()) void made.then((url) => url && URL.revokeObjectURL(url));
    }
  }
  const stop = effect(() => keepOnly(store.entries.value));
  store.signal.addEventListener('abort', () => {
    stop();
    keepOnly([]);
  });
  galleries.set(store, gallery);
  return gallery;
}

async function urlOf(store: Store, entry: Entry, path: string): Promise<string | undefined> {
  const file = openPacked(await store.shelf.files(entry))
    .get(path)
    ?.blob();
  if (file?.type.startsWith('image/svg')) return svgDataUrl(inertSvg(await file.text()));
  return file && /^image\/[\w.-]+$/.test(file.type) ? URL.createObjectURL(file) : undefined;
}
