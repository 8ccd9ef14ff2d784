import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Item } from '../../installer/catalogs/items.ts';
import { Grid } from '../browse/lists.tsx';
import { isLoading, Loading } from '../browse/placeholders.tsx';
import { Empty, Heading } from '../pieces.tsx';
import type { Shop } from '../shop.ts';
import { formatCount } from '../words.ts';
import { search } from './search.ts';

export { prepare } from './search.ts';

interface Answer {
  query: string;
  /** What was searched for: the query, or its respelling. */
  words: string;
  found: Item[];
}

export function Results({ shop, query }: { shop: Shop; query: string }): JSX.Element | null {
  const items = shop.items.value;
  const exact = useMemo(() => search(items, query), [items, query]);
  const respelled = useRespelling(items, exact.length === 0 ? query : undefined);
  const found = useMemo(() => (respelled ? search(items, respelled) : exact), [exact, respelled]);
  // Until the spelling has been tried, the last answer stays, so that "No results" does not flash by.
  const shown = useRef<Answer>(undefined);
  if (exact.length > 0 || respelled !== undefined)
    shown.current = { query, words: respelled ?? query, found };
  return shown.current ? <AnswerView shop={shop} {...shown.current} /> : null;
}

function AnswerView({ shop, query, words, found }: Answer & { shop: Shop }): JSX.Element {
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
        <Heading title="Search" blurb={`${formatCount(found.length, 'result')} for “${words}”`} />
      </div>
      <Grid shop={shop} items={found} startOverAt={query} mixed />
    </>
  );
}

function useRespelling(items: ReadonlyMap<string, Item>, query: string | undefined): string | undefined {
  const [last, setLast] = useState<{ query: string; respelled: string }>();
  useEffect(() => {
    if (query === undefined) return;
    let current = true;
    import('./spelling.ts')
      .then(({ respell }) => respell(items, query))
      .catch(() => query)
      .then((respelled) => current && setLast({ query, respelled }));
    return () => {
      current = false;
    };
  }, [items, query]);
  return last && last.query === query ? last.respelled : undefined;
}
