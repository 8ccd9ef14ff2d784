import type { WidgetInfo } from '../../registry/types.ts';
import { fold } from '../fold.ts';

/** The widgets that have every word of `query`, whatever its case or accents. Matches by name come first. */
export function matching(widgets: readonly WidgetInfo[], query: string): WidgetInfo[] {
  const words = fold(query).split(/\s+/).filter(Boolean);
  const hasWords = (text: string): boolean => words.every((word) => fold(text).includes(word));
  const sorted = widgets.toSorted((a, b) => a.label.localeCompare(b.label));
  const byName = sorted.filter(({ label }) => hasWords(label));
  const byOther = sorted.filter(({ label, slug, description, record }) =>
    hasWords([label, slug, description, record?.manifest.category, record?.manifest.tags].flat().join(' ')),
  );
  return [...new Set([...byName, ...byOther])];
}
