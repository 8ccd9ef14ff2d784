import { effect } from '@preact/signals';
import { openPacked } from '../bundle/packed-files.ts';
import { toInertSvg, toSvgDataUrl } from '../common/inert-svg.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';

/** URLs by revision, then by path. */
type Gallery = Map<string, Map<string, Promise<string | undefined>>>;

const galleries = new WeakMap<Store, Gallery>();

export async function getImageUrl(store: Store, slug: string, path: string): Promise<string | undefined> {
  const record = store.find(slug);
  if (!record) return undefined;
  const gallery = galleries.get(store) ?? openGallery(store);
  const urls = gallery.get(record.revision) ?? new Map();
  gallery.set(record.revision, urls);
  // Art that cannot be read leaves a glyph in its place. Running the bundle tells the user what is wrong.
  const url = urls.get(path) ?? urlOf(store, record, path).catch(() => void urls.delete(path));
  urls.set(path, url);
  return url;
}

/** Lets go of a revision's URLs once it is no longer installed. */
function openGallery(store: Store): Gallery {
  const gallery: Gallery = new Map();
  function keepOnly(records: readonly InstalledRecord[]): void {
    const kept = new Set(records.map(({ revision }) => revision));
    for (const [revision, urls] of gallery) {
      if (kept.has(revision)) continue;
      gallery.delete(revision);
      for (const made of urls.values()) void made.then((url) => url && URL.revokeObjectURL(url));
    }
  }
  const stop = effect(() => keepOnly(store.installed.value));
  store.signal.addEventListener('abort', () => {
    stop();
    keepOnly([]);
  });
  galleries.set(store, gallery);
  return gallery;
}

async function urlOf(store: Store, record: InstalledRecord, path: string): Promise<string | undefined> {
  const file = openPacked(await store.bundleStore.readFiles(record))
    .get(path)
    ?.blob();
  if (file?.type.startsWith('image/svg')) return toSvgDataUrl(toInertSvg(await file.text()));
  return file && /^image\/[\w.-]+$/.test(file.type) ? URL.createObjectURL(file) : undefined;
}
