/** Imports the file that the user picked into the settings, and offers the settings' feeds as a download. */
import type { Context } from './load.ts';
import { describeImport, exportOpml, importOpml, MAX_OPML_BYTES } from './opml.ts';
import type { FeedState } from './reader.ts';
import { MAX_FEEDS, toRows } from './subscriptions.ts';
import { createElement } from './view.ts';

/** Returns the message for the user, whether or not it worked. */
export async function importFile({ settings }: Context, file: File, feeds: FeedState[]): Promise<string> {
  try {
    if (file.size > MAX_OPML_BYTES) throw new Error('This file is over 10 MiB.');
    const bytes = new Uint8Array(await file.arrayBuffer());
    const rows = toRows(settings?.get().feeds);
    const known = feeds.flatMap(({ address, cached }) => [address, cached?.url ?? address]);
    const result = importOpml(bytes, known, MAX_FEEDS - rows.length);
    if (result.added.length > 0) await settings?.set({ feeds: [...rows, ...result.added] });
    return describeImport(result);
  } catch (error) {
    return `Nothing was imported. ${(error as Error).message}`;
  }
}

export function exportFile(parent: HTMLElement, feeds: FeedState[]): void {
  const opml = exportOpml(
    feeds.map(({ name, address, cached }) => ({
      name,
      url: cached?.url ?? address,
      siteUrl: cached?.siteUrl,
    })),
  );
  const href = `data:text/x-opml;charset=utf-8,${encodeURIComponent(opml)}`;
  const link = parent.appendChild(createElement('a', { href, download: 'feeds.opml' }));
  link.click();
  link.remove();
}
