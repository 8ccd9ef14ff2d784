import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatCount } from '../../common/format-count.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { Grid } from '../browse/lists.tsx';
import { isLoading, Loading } from '../browse/placeholders.tsx';
import { Sets } from '../browse/sets.tsx';
import { Empty, Heading } from '../components.tsx';
import type { Shop } from '../shop.ts';
import { search } from './search.ts';
import { correctSpelling } from './spelling.ts';

export { prepareSearch as prepare } from './search.ts';

export function Results({ shop, query }: { shop: Shop; query: string }): JSX.Element {
  const items = shop.items.value;
  const { words, found } = useMemo(() => searchWithCorrection(items, query), [items, query]);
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
      <Sets shop={shop} among={found} />
      <Grid shop={shop} items={found} resetKey={query} mixed />
    </>
  );
}

/** `words` is what was searched for: the query, or its correction if the query itself matches nothing. */
function searchWithCorrection(
  items: ReadonlyMap<string, Item>,
  query: string,
): { words: string; found: Item[] } {
  const found = search(items, query);
  if (found.length > 0) return { words: query, found };
  const words = correctSpelling(items, query);
  return { words, found: search(items, words) };
}
