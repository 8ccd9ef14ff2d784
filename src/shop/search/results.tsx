import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { Grid, isLoading, Loading } from '../browse/lists.tsx';
import type { Item } from '../items.ts';
import { Empty, Heading } from '../pieces.tsx';
import type { Shop } from '../shop.ts';
import { countOf } from '../words.ts';
import { search } from './search.ts';

export { prepare } from './search.ts';

export function Results({ shop, query }: { shop: Shop; query: string }): JSX.Element {
  const items = shop.items.value;
  const exact = useMemo(() => search(items, query), [items, query]);
  const respelled = useRespelling(items, exact.length === 0 ? query : undefined);
  const found = useMemo(() => (respelled ? search(items, respelled) : exact), [exact, respelled]);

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
        <Heading title="Search" blurb={`${countOf(found.length, 'result')} for “${respelled ?? query}”`} />
      </div>
      <Grid shop={shop} items={found} startOverAt={query} />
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
      .then((respelled) => current && setLast({ query, respelled }), reportError);
    return () => {
      current = false;
    };
  }, [items, query]);
  return last && last.query === query ? last.respelled : undefined;
}
