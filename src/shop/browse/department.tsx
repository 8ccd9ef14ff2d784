import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { BundleType } from '../../bundle/bundle.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { CatalogErrors } from '../banners.tsx';
import { Heading } from '../components.tsx';
import { DEPARTMENTS } from '../labels.ts';
import type { Shop } from '../shop.ts';
import { Chips } from './chips.tsx';
import { Grid } from './lists.tsx';
import { EmptyDepartment } from './placeholders.tsx';
import { Sets } from './sets.tsx';
import { Shuffle } from './shuffle.tsx';

const MAX_CATEGORIES = 24;

export function Department({ shop, type }: { shop: Shop; type: BundleType }): JSX.Element {
  const all = shop.items.value;
  const highlighted = shop.highlighted.value;
  const items = useMemo(() => [...all.values()].filter(({ about }) => about.type === type), [all]);
  const categories = useMemo(() => listCategories(items), [items]);
  const [picked, setPicked] = useState<string>();
  const category = categories.find((name) => name === picked);
  const shown = category ? items.filter(({ about }) => about.category === category) : items;
  useLayoutEffect(() => {
    if (highlighted.length > 0 && !shown.some(({ about }) => highlighted.includes(about.slug)))
      setPicked(undefined);
  }, [highlighted]);

  const { title, description } = DEPARTMENTS[type];
  return (
    <>
      <Heading title={title} description={description}>
        {type === 'scene' && <Shuffle prefs={shop.registry.prefs} />}
      </Heading>
      <CatalogErrors shop={shop} />
      <Chips label="Category" choices={categories} selected={category} onSelect={setPicked} />
      {type === 'widget' && <Sets shop={shop} among={shown} />}
      {shown.length > 0 ? (
        <Grid shop={shop} items={shown} resetKey={category} />
      ) : (
        <EmptyDepartment shop={shop} what={title.toLowerCase()} />
      )}
    </>
  );
}

/** Returns the largest categories in alphabetical order, or none if filtering by one would hide nothing. */
function listCategories(items: Item[]): string[] {
  const counts = new Map<string, number>();
  for (const { about } of items) counts.set(about.category, (counts.get(about.category) ?? 0) + 1);
  if (counts.size < 2) return [];
  return [...counts]
    .filter(([name]) => name)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_CATEGORIES)
    .map(([name]) => name)
    .sort((a, b) => a.localeCompare(b));
}
