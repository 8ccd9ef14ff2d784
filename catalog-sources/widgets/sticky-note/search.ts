import type { WidgetContext } from 'deskshop';
import { findMatches } from './matching.ts';

const EXCERPT_LENGTH = 70;

/** Offers the note's best matching line to the palette, and goes to it when it is chosen. Returns a teardown. */
export function answerSearches(search: WidgetContext['search'], editor: HTMLTextAreaElement): () => void {
  const teardowns = [
    search.onQuery((query) => {
      if (findMatches(query, [editor.value], (text) => [text]).length === 0) return [];
      const lines = editor.value.split('\n').filter((line) => line.trim());
      const [line = lines[0] ?? ''] = findMatches(query, lines, (text) => [text]);
      const position = line.toLowerCase().indexOf(query.toLowerCase());
      const start = position + query.length > EXCERPT_LENGTH ? line.lastIndexOf(' ', position - 20) + 1 : 0;
      const excerpt = line.slice(start, start + 2 * EXCERPT_LENGTH);
      return [
        { id: excerpt, title: start ? `…${excerpt}` : excerpt, detail: line === lines[0] ? '' : lines[0] },
      ];
    }),
    search.onChoose((excerpt) => {
      const start = editor.value.indexOf(excerpt);
      if (start < 0) return;
      // Only a caret is placed, because the next key would replace a selection. Focusing scrolls to it.
      editor.setSelectionRange(start + excerpt.length, start + excerpt.length);
      editor.focus();
    }),
  ];
  return () => {
    for (const teardown of teardowns) teardown();
  };
}
