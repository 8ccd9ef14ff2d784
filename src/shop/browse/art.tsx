import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Item } from '../../installer/catalogs/items.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { iconPath, useImageUrl } from '../../ui/use-art.ts';
import type { Shop } from '../shop.ts';
import './art.css';

interface ArtProps {
  shop: Shop;
  item: Item;
}

export function ItemIcon({ shop, item, size }: ArtProps & { size: number }): JSX.Element {
  const { about, record, offer } = item;
  const listed = offer?.resolve(offer.row.icon_url);
  const own = useImageUrl(
    shop.installer,
    record,
    record && (listed ? record.manifest.iconFile : iconPath(record.manifest)),
  );
  return <BundleIcon slug={about.slug} url={own ?? listed} dashicon={about.dashicon} size={size} />;
}

/** The catalog's picture, or else the bundle's own, or else its icon on a wash of the icon's colours. */
export function Picture({ shop, item }: ArtProps): JSX.Element {
  const [broken, setBroken] = useState<string[]>([]);
  const works = (url: string | undefined): string | undefined =>
    url && !broken.includes(url) ? url : undefined;
  const { offer, record } = item;
  // A catalog repeats the icon where a bundle has no picture.
  const listed =
    offer && offer.row.card_url !== offer.row.icon_url ? works(offer.resolve(offer.row.card_url)) : undefined;
  const own = useImageUrl(shop.installer, record, listed ? undefined : record?.manifest.preview);
  const url = listed ?? works(own);
  return (
    <div class="ds-shop-picture">
      {url ? (
        <img
          src={url}
          alt=""
          loading="lazy"
          decoding="async"
          referrerpolicy="no-referrer"
          draggable={false}
          onError={() => setBroken([...broken, url])}
        />
      ) : (
        <>
          <ItemIcon shop={shop} item={item} size={72} />
          <ItemIcon shop={shop} item={item} size={72} />
        </>
      )}
    </div>
  );
}
