import type { WidgetInfo } from '../../registry/types.ts';
import { createSearch } from '../search.ts';

/** With no query, the search returns every widget, sorted by name. */
export function createWidgetSearch(widgets: readonly WidgetInfo[]): (query: string) => WidgetInfo[] {
  const sorted = widgets.toSorted((a, b) => a.label.localeCompare(b.label));
  const search = createSearch(sorted, ({ label, slug, description, record }) => ({
    title: label,
    keywords: [slug, description, record?.manifest.category, record?.manifest.tags].flat().join(' '),
  }));
  return (query) => (query.trim() ? search(query) : sorted);
}
