import type { Item, Offer } from '../../installer/catalogs/items.ts';
import { findInstallProblem } from '../../installer/catalogs/requirements.ts';
import type { Installer } from '../../installer/types.ts';
import type { WidgetInfo } from '../../registry/types.ts';
import { createSearch } from '../search.ts';

/** A row of the picker: a widget that can be added, or one that a catalog offers. */
export type Entry = {
  /** It stays the same when an offer is installed, so that its row keeps its place and the focus. */
  key: string;
  slug: string;
  label: string;
  description: string;
  dashicon?: string;
  keywords: string;
} & ({ widget: WidgetInfo; offer?: undefined } | { offer: Offer; widget?: undefined });

/** Returns the user's widgets and the catalogs' widgets that they could install, sorted by name. */
export function listEntries(
  widgets: readonly WidgetInfo[],
  items: Iterable<Item>,
  installer: Installer,
): Entry[] {
  const entries = widgets.map((widget): Entry => {
    const { id, slug, label, description, dashicon, record } = widget;
    const keywords = [record?.manifest.category, record?.manifest.tags].flat().join(' ');
    return { key: record ? slug : `page:${id}`, slug, label, description, dashicon, keywords, widget };
  });
  for (const { record, offer } of items) {
    if (record || offer?.row.type !== 'widget' || findInstallProblem(installer, offer)) continue;
    const { slug, name, description, dashicon, category, tags } = offer.row;
    const keywords = [category, ...tags].join(' ');
    entries.push({ key: slug, slug, label: name, description, dashicon, keywords, offer });
  }
  const { compare } = new Intl.Collator();
  return entries.sort((a, b) => compare(a.label, b.label));
}

/** With no query, the search returns every entry. Catalogs can be large, so the first query builds the index. */
export function createEntrySearch(entries: readonly Entry[]): (query: string) => readonly Entry[] {
  let search: ((query: string) => Entry[]) | undefined;
  return (query) => {
    if (!query.trim()) return entries;
    search ??= createSearch(entries, ({ label, slug, description, keywords }) => ({
      title: label,
      keywords: `${slug} ${description} ${keywords}`,
    }));
    return search(query);
  };
}
