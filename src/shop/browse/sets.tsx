import type { JSX } from 'preact';
import type { WidgetSet } from '../../catalog/format.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { Button } from '../../ui/controls.tsx';
import type { Shop } from '../shop.ts';
import { ItemIcon } from './art.tsx';

interface ListedSet extends WidgetSet {
  catalog: string;
  items: Item[];
}

/** Returns the sets of all catalogs, each with those of its members that the Shop lists. Reactive. */
export function listSets(shop: Shop): ListedSet[] {
  return shop.catalogs.list.value.flatMap(({ url, cached }) =>
    (cached?.catalog.sets ?? []).map((set) => {
      // A slug may be taken by another catalog, whose bundle this set did not mean.
      const items = [...new Set(set.widgets)]
        .flatMap((slug) => shop.items.value.get(slug) ?? [])
        .filter(({ about, record, offer }) => about.type === 'widget' && (record || offer?.catalog === url));
      return { ...set, catalog: url, items };
    }),
  );
}

/** Shows a banner for each set. With `among`, only for those that have one of these items. */
export function Sets({ shop, among }: { shop: Shop; among?: readonly Item[] }): JSX.Element {
  const sets = listSets(shop).filter(({ items }) => items.some((item) => among?.includes(item) ?? true));
  return (
    <>
      {sets.map((set) => (
        <SetBanner key={set.catalog + set.name} shop={shop} set={set} />
      ))}
    </>
  );
}

function SetBanner({ shop, set }: { shop: Shop; set: ListedSet }): JSX.Element {
  function open(): void {
    shop.route.value = { page: shop.route.peek().page, set };
  }
  return (
    <div class="ds-shop-starter">
      <div>
        {set.items.slice(0, 5).map((item) => (
          <ItemIcon key={item.about.slug} shop={shop} item={item} size={40} />
        ))}
      </div>
      <p dir="auto">
        <strong>{set.name}</strong>
        {set.description}
      </p>
      <Button label={`See the set ${set.name}`} onClick={open}>
        See the set
      </Button>
    </div>
  );
}
