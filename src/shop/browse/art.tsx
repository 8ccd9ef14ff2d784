import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Item } from '../../installer/catalogs/items.ts';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { getIconPath, useImageUrl } from '../../ui/use-image-url.ts';
import type { Shop } from '../shop.ts';
import './art.css';

interface ArtProps {
  shop: Shop;
  item: Item;
}

export function ItemIcon({ shop, item, size }: ArtProps & { size: number }): JSX.Element {
  const { about, record, offer } = item;
  const catalogUrl = offer?.resolve(offer.row.icon_url);
  const bundleUrl = useImageUrl(
    shop.installer,
    record,
    record && (catalogUrl ? record.manifest.iconFile : getIconPath(record.manifest)),
  );
  return <BundleIcon slug={about.slug} url={bundleUrl ?? catalogUrl} dashicon={about.dashicon} size={size} />;
}

/**
 * Shows the catalog's picture, or else the bundle's own, or else its icon over a blurred enlargement of
 * itself.
 */
export function Picture({ shop, item }: ArtProps): JSX.Element {
  const [broken, setBroken] = useState<string[]>([]);
  const unlessBroken = (url: string | undefined): string | undefined =>
    url && !broken.includes(url) ? url : undefined;
  const { offer, record } = item;
  // A catalog repeats the icon where a bundle has no picture.
  const catalogUrl =
    offer && offer.row.card_url !== offer.row.icon_url
      ? unlessBroken(offer.resolve(offer.row.card_url))
      : undefined;
  const bundleUrl = useImageUrl(shop.installer, record, catalogUrl ? undefined : record?.manifest.preview);
  const url = catalogUrl ?? unlessBroken(bundleUrl);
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
