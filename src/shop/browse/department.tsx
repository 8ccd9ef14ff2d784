import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { BundleType } from '../../bundle/bundle.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { CatalogTrouble } from '../banners.tsx';
import { Heading } from '../pieces.tsx';
import type { Shop } from '../shop.ts';
import { DEPARTMENTS } from '../words.ts';
import { Chips } from './chips.tsx';
import { Grid } from './lists.tsx';
import { NothingHere } from './placeholders.tsx';
import { Shuffle } from './shuffle.tsx';

const MOST_CATEGORIES = 24;

export function Department({ shop, type }: { shop: Shop; type: BundleType }): JSX.Element {
  const all = shop.items.value;
  const flashed = shop.flashed.value;
  const items = useMemo(() => [...all.values()].filter(({ about }) => about.type === type), [all]);
  const categories = useMemo(() => categoriesOf(items), [items]);
  const [picked, pick] = useState<string>();
  const category = categories.find((name) => name === picked);
  const shown = category ? items.filter(({ about }) => about.category === category) : items;
  useLayoutEffect(() => {
    if (flashed.length > 0 && !shown.some(({ about }) => flashed.includes(about.slug))) pick(undefined);
  }, [flashed]);

  const { title, blurb } = DEPARTMENTS[type];
  return (
    <>
      <Heading title={title} blurb={blurb}>
        {type === 'scene' && <Shuffle prefs={shop.registry.prefs} />}
      </Heading>
      <CatalogTrouble shop={shop} />
      <Chips label="Category" choices={categories} chosen={category} choose={pick} />
      {shown.length > 0 ? (
        <Grid shop={shop} items={shown} startOverAt={category} />
      ) : (
        <NothingHere shop={shop} what={title.toLowerCase()} />
      )}
    </>
  );
}

/** The biggest categories, in alphabetical order; none if choosing one would hide nothing. */
function categoriesOf(items: Item[]): string[] {
  const counts = new Map<string, number>();
  for (const { about } of items) counts.set(about.category, (counts.get(about.category) ?? 0) + 1);
  if (counts.size < 2) return [];
  return [...counts]
    .filter(([name]) => name)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_CATEGORIES)
    .map(([name]) => name)
    .sort((a, b) => a.localeCompare(b));
}
