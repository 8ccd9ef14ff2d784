/** Keeps the small icons that come in a browser's export file, one for each origin. */
import type { Bookmark } from './bookmark.ts';
import { deriveId, type Store } from './storage.ts';

const MAX_LENGTH = 6 * 1024;
/** Storage is synced to every device, so icons get a small part of it. */
const MAX_TOTAL_LENGTH = 512 * 1024;
/** PNG, GIF, JPEG, WebP or ICO, by its first bytes, because Firefox labels any icon as PNG. */
const RASTER = /^data:image\/(?!svg)[\w.-]+;base64,(iVBORw0KGgo|R0lGOD|\/9j\/|UklGR|AAABAA)[A-Za-z\d+/]+=*$/;

export const isSmallRaster = (url: string): boolean => url.length <= MAX_LENGTH && RASTER.test(url);

const getId = (url: string) => deriveId(new URL(url).origin);

export function readImportedIcon(store: Store, url: string): string | undefined {
  const data = store.get<{ data: string }>(`icon:${getId(url)}`)?.data;
  return data && isSmallRaster(data) ? data : undefined;
}

/** Saves the icons of origins that have none, in order, while there is room. */
export function addImportedIcons(store: Store, links: { url: string; icon?: string }[]): void {
  const saved = store.list<{ data: string }>('icon:');
  let total = [...saved.values()].reduce((sum, { data }) => sum + data.length, 0);
  for (const { url, icon } of links) {
    if (!icon || saved.has(getId(url))) continue;
    total += icon.length;
    if (total > MAX_TOTAL_LENGTH || !store.set(`icon:${getId(url)}`, { data: icon })) return;
    saved.set(getId(url), { data: icon });
  }
}

/** Removes the icons that no bookmark uses. Returns a function that puts them back. */
export function removeUnusedIcons(store: Store, bookmarks: Bookmark[]): () => void {
  const unused = store.list<object>('icon:');
  if (unused.size > 0) for (const { url } of bookmarks) unused.delete(getId(url));
  for (const id of unused.keys()) store.remove(`icon:${id}`);
  return () => {
    for (const [id, icon] of unused) store.set(`icon:${id}`, icon);
  };
}
