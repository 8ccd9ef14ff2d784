import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Item } from '../../installer/catalogs/items.ts';
import { formatCount } from '../../ui/format.ts';
import { Grid } from '../browse/lists.tsx';
import { isLoading, Loading } from '../browse/placeholders.tsx';
import { Empty, Heading } from '../components.tsx';
import type { Shop } from '../shop.ts';
import { search } from './search.ts';

export { prepareSearch as prepare } from './search.ts';

interface SearchResult {
  query: string;
  /** What was searched for: the query, or its spelling correction. */
  words: string;
  found: Item[];
}

export function Results({ shop, query }: { shop: Shop; query: string }): JSX.Element | null {
  const items = shop.items.value;
  const exact = useMemo(() => search(items, query), [items, query]);
  const corrected = useSpellingCorrection(items, exact.length === 0 ? query : undefined);
  const found = useMemo(() => (corrected ? search(items, corrected) : exact), [exact, corrected]);
  // The previous result stays until the spelling has been checked, so that "No results" does not appear
  // briefly.
  const shown = useRef<SearchResult>(undefined);
  if (exact.length > 0 || corrected !== undefined)
    shown.current = { query, words: corrected ?? query, found };
  return shown.current ? <ResultView shop={shop} {...shown.current} /> : null;
}

function ResultView({ shop, query, words, found }: SearchResult & { shop: Shop }): JSX.Element {
  if (found.length === 0) {
    if (isLoading(shop)) return <Loading />;
    return (
      <div role="status">
        <Empty icon="search" title="No results">
          Nothing matches “{query}”. Try fewer words, or other ones.
        </Empty>
      </div>
    );
  }
  return (
    <>
      <div role="status">
        <Heading title="Search" description={`${formatCount(found.length, 'result')} for “${words}”`} />
      </div>
      <Grid shop={shop} items={found} resetKey={query} mixed />
    </>
  );
}

function useSpellingCorrection(
  items: ReadonlyMap<string, Item>,
  query: string | undefined,
): string | undefined {
  const [last, setLast] = useState<{ query: string; respelled: string }>();
  useEffect(() => {
    if (query === undefined) return;
    let current = true;
    import('./spelling.ts')
      .then(({ correctSpelling }) => correctSpelling(items, query))
      .catch(() => query)
      .then((corrected) => {
        if (current) setLast({ query, respelled: corrected });
      });
    return () => {
      current = false;
    };
  }, [items, query]);
  return last && last.query === query ? last.respelled : undefined;
}
