import { effect } from '@preact/signals';
import type { Entry } from '../../store/records.ts';
import { unpackFiles } from '../../store/shelf.ts';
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
  const file = unpackFiles(await store.shelf.files(entry)).get(path);
  if (file?.type.startsWith('image/svg')) return inertSvg(await file.text());
  return file && /^image\/[\w.-]+$/.test(file.type) ? URL.createObjectURL(file) : undefined;
}

/** An SVG opened in a tab runs its scripts. One that is only an image inside another never does. */
function inertSvg(source: string): string {
  const dataUrl = (svg: string): string => `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const root = source.match(/<svg\b[^>]{0,4000}/)?.[0] ?? '';
  const box = root.match(/\sviewBox=["']\s*[-\d.]+[\s,]+[-\d.]+[\s,]+([\d.]+)[\s,]+([\d.]+)/);
  const width = box?.[1] ?? root.match(/\swidth=["']([\d.]+)/)?.[1] ?? '100';
  const height = box?.[2] ?? root.match(/\sheight=["']([\d.]+)/)?.[1] ?? width;
  return dataUrl(
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}">` +
      `<image width="${width}" height="${height}" href="${dataUrl(source)}"/></svg>`,
  );
}
