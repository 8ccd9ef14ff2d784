import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Item } from '../../installer/catalogs/items.ts';
import { Button } from '../../ui/controls.tsx';
import type { Shop } from '../shop.ts';
import { Tile } from './tile.tsx';

const FIRST_PAGE_SIZE = 12;
const NEXT_PAGE_SIZE = 24;

interface PagedListProps {
  items: readonly Item[];
  class: string;
  /** These slugs are rendered first if they would otherwise be beyond the limit. */
  alwaysRendered?: readonly string[];
  /** The list returns to its first page whenever this changes. */
  resetKey?: string;
  renderItem(item: Item): JSX.Element | undefined;
}

/**
 * Renders the first page of a list, and more as the user nears its end, so that a long list opens quickly.
 */
export function PagedList({
  items,
  alwaysRendered = [],
  resetKey,
  renderItem,
  ...list
}: PagedListProps): JSX.Element {
  const [paging, setPaging] = useState({ limit: FIRST_PAGE_SIZE, resetKey });
  const limit = paging.resetKey === resetKey ? paging.limit : FIRST_PAGE_SIZE;
  const end = useRef<HTMLDivElement>(null);
  const hasMore = items.length > limit;
  const showMore = (): void => setPaging({ limit: limit + NEXT_PAGE_SIZE, resetKey });
  useEffect(() => {
    if (!end.current) return;
    const observer = new IntersectionObserver(
      (entries) => {
        if (entries.some((entry) => entry.isIntersecting)) showMore();
      },
      {
        root: end.current.closest('.ds-shop-page'),
        rootMargin: '300px',
      },
    );
    observer.observe(end.current);
    return () => observer.disconnect();
  }, [limit, hasMore, resetKey]);

  const extra =
    alwaysRendered.length > 0
      ? items.slice(limit).filter(({ about }) => alwaysRendered.includes(about.slug))
      : [];
  return (
    <>
      <ul class={list.class}>{[...extra, ...items.slice(0, limit)].map(renderItem)}</ul>
      {hasMore && (
        <div ref={end} class="ds-shop-more">
          <Button onClick={showMore}>Show more</Button>
        </div>
      )}
    </>
  );
}

interface GridProps extends Pick<PagedListProps, 'items' | 'resetKey'> {
  shop: Shop;
  /** True if it holds several types of bundle. */
  mixed?: boolean;
}

export function Grid({ shop, mixed, ...list }: GridProps): JSX.Element {
  return (
    <PagedList
      {...list}
      class="ds-shop-grid"
      alwaysRendered={shop.highlighted.value}
      renderItem={(item) => <Tile key={item.about.slug} shop={shop} item={item} showsType={mixed} />}
    />
  );
}
