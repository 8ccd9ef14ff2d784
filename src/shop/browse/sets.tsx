import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { WidgetSet } from '../../catalog/format.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { Button } from '../../ui/controls.tsx';
import { lazy } from '../../ui/lazy.tsx';
import type { Shop } from '../shop.ts';
import { ItemIcon } from './art.tsx';

const SetSheet = lazy(async () => (await import('../detail/set-sheet.tsx')).SetSheet);

/** Shows a banner for each set of each catalog. With `among`, only for those that have one of these items. */
export function Sets({ shop, among }: { shop: Shop; among?: readonly Item[] }): JSX.Element {
  return (
    <>
      {shop.catalogs.list.value.flatMap(({ url, cached }) =>
        cached?.catalog.sets.map((set) => {
          // A slug may be taken by another catalog, whose bundle this set did not mean.
          const items = [...new Set(set.widgets)]
            .flatMap((slug) => shop.items.value.get(slug) ?? [])
            .filter(
              ({ about, record, offer }) => about.type === 'widget' && (record || offer?.catalog === url),
            );
          const isShown = items.some((item) => among?.includes(item) ?? true);
          return isShown && <SetBanner key={url + set.name} shop={shop} set={set} items={items} />;
        }),
      )}
    </>
  );
}

function SetBanner({ shop, set, items }: { shop: Shop; set: WidgetSet; items: Item[] }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <div class="ds-shop-starter">
        <div>
          {items.slice(0, 5).map((item) => (
            <ItemIcon key={item.about.slug} shop={shop} item={item} size={40} />
          ))}
        </div>
        <p dir="auto">
          <strong>{set.name}</strong>
          {set.description}
        </p>
        <Button label={`See the set ${set.name}`} onClick={() => setOpen(true)}>
          See the set
        </Button>
      </div>
      {isOpen && <SetSheet shop={shop} set={set} items={items} onClose={() => setOpen(false)} />}
    </>
  );
}
