import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Item } from '../../installer/catalogs/items.ts';
import { Button } from '../pieces.tsx';
import type { Shop } from '../shop.ts';
import { Tile } from './tile.tsx';

const FIRST_PAGE = 12;
const NEXT_PAGE = 24;

interface GrowingListProps {
  items: readonly Item[];
  class: string;
  /** Slugs that are drawn however far down the list they are. */
  ahead?: readonly string[];
  /** The list is short again whenever this changes. */
  startOverAt?: string;
  draw(item: Item): JSX.Element | undefined;
}

/** Draws the start of a list, and more as its end comes near, so that its length costs nothing. */
export function GrowingList({
  items,
  ahead = [],
  startOverAt,
  draw,
  ...list
}: GrowingListProps): JSX.Element {
  const [grown, setGrown] = useState({ limit: FIRST_PAGE, startOverAt });
  const limit = grown.startOverAt === startOverAt ? grown.limit : FIRST_PAGE;
  const end = useRef<HTMLDivElement>(null);
  const hasMore = items.length > limit;
  const grow = (): void => setGrown({ limit: limit + NEXT_PAGE, startOverAt });
  useEffect(() => {
    if (!end.current) return;
    const observer = new IntersectionObserver((seen) => seen.some((part) => part.isIntersecting) && grow(), {
      root: end.current.closest('.ds-shop-page'),
      rootMargin: '300px',
    });
    observer.observe(end.current);
    return () => observer.disconnect();
  }, [limit, hasMore, startOverAt]);

  const early = ahead.length > 0 ? items.slice(limit).filter(({ about }) => ahead.includes(about.slug)) : [];
  return (
    <>
      <ul class={list.class}>{[...early, ...items.slice(0, limit)].map(draw)}</ul>
      {hasMore && (
        <div ref={end} class="ds-shop-more">
          <Button onClick={grow}>Show more</Button>
        </div>
      )}
    </>
  );
}

interface GridProps extends Pick<GrowingListProps, 'items' | 'startOverAt'> {
  shop: Shop;
  /** True if it holds several types of bundle. */
  mixed?: boolean;
}

export function Grid({ shop, mixed, ...list }: GridProps): JSX.Element {
  return (
    <GrowingList
      {...list}
      class="ds-shop-grid"
      ahead={shop.flashed.value}
      draw={(item) => <Tile key={item.about.slug} shop={shop} item={item} showsType={mixed} />}
    />
  );
}
