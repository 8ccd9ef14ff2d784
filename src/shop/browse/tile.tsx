import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Item } from '../../installer/catalogs/items.ts';
import { findHostProblem, findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { formatBytes } from '../../ui/format.ts';
import { DEPARTMENTS, joinDetails } from '../labels.ts';
import { describeServerNeed } from '../server-need.ts';
import { type Shop, showSheet } from '../shop.ts';
import { isUsable, MainAction } from './actions.tsx';
import { ItemIcon, Picture } from './art.tsx';
import './tile.css';

interface TileProps {
  shop: Shop;
  item: Item;
}

export function Tile({ shop, item, showsType }: TileProps & { showsType?: boolean }): JSX.Element {
  const { slug, type, author, category, description } = item.about;
  const ref = useRef<HTMLLIElement>(null);
  const highlightIndex = shop.highlighted.value.indexOf(slug);
  useEffect(() => {
    if (highlightIndex !== 0) return;
    ref.current?.scrollIntoView({ block: 'nearest' });
    ref.current?.querySelector<HTMLElement>('.ds-button:last-child')?.focus({ preventScroll: true });
  }, [highlightIndex]);
  const [status, tone] = getStatus(shop, item);

  return (
    <li
      ref={ref}
      class={highlightIndex < 0 ? 'ds-shop-tile' : 'ds-shop-tile ds-shop-flash'}
      data-bundle={slug}
    >
      <Picture shop={shop} item={item} />
      <ItemHeader
        shop={shop}
        item={item}
        line={joinDetails((!showsType && category) || DEPARTMENTS[type].singular, author)}
      />
      <p class="ds-shop-tile-text" dir="auto">
        {description}
      </p>
      <div class="ds-shop-tile-foot">
        <span data-tone={tone}>{status}</span>
        <MainAction shop={shop} item={item} small />
      </div>
    </li>
  );
}

/** Shows a bundle's icon and name. Clicking the name opens its sheet. */
export function ItemHeader({ shop, item, line }: TileProps & { line: string }): JSX.Element {
  return (
    <div class="ds-shop-identity">
      <ItemIcon shop={shop} item={item} size={40} />
      <div>
        <h3>
          <button
            type="button"
            class="ds-shop-name"
            dir="auto"
            onClick={() => showSheet(shop, item.about.slug)}
          >
            {item.about.name}
          </button>
        </h3>
        <p>{line}</p>
      </div>
    </div>
  );
}

function getStatus(shop: Shop, item: Item): [text: string, tone?: 'good' | 'bad'] {
  const { record, offer, about } = item;
  const need = describeServerNeed(shop.server, record?.manifest ?? offer?.row);
  if (!record) {
    if (offer && findHostProblem(shop.installer, offer.row)) return ['Needs WordPress'];
    if (!offer || findInstallProblem(shop.installer, offer)) return ['Unavailable'];
    return [
      joinDetails(need ?? formatBytes(offer.row.size), offer.row.channel === 'preview' && 'Pre-release'),
    ];
  }
  if (record.revoked !== undefined) return ['Revoked', 'bad'];
  if (record.needsReview) return ['Needs your review', 'bad'];
  if (!isUsable(shop, item)) return ['Unavailable'];
  if (item.update === 'recommended') return ['Update available', 'good'];
  if (need) return [need];
  if (!shop.registry.inUse(record.manifest)) return ['Installed'];
  return [about.type === 'widget' ? 'On your desktop' : 'In use', 'good'];
}
