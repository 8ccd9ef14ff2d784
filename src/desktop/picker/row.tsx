import type { JSX } from 'preact';
import { BundleIcon } from '../../ui/bundle-icon.tsx';
import { Icon } from '../../ui/icon.tsx';
import { useImageUrl } from '../../ui/use-image-url.ts';
import type { DesktopContext } from '../context.ts';
import type { Entry } from './entries.ts';

interface RowProps {
  desktop: DesktopContext;
  entry: Entry;
  isInstalling: boolean;
  onPick(): void;
}

export function Row({
  desktop: { installer, registry },
  entry,
  isInstalling,
  onPick,
}: RowProps): JSX.Element {
  const { slug, label, description, dashicon, widget, offer } = entry;
  const cardCount = registry.layout.cards.value.filter((card) => card.widgetId === widget?.id).length;
  const ownIconUrl = useImageUrl(installer, widget?.record, widget?.record?.manifest.iconFile);

  return (
    <li>
      <button type="button" class="ds-picker-row" aria-disabled={isInstalling} onClick={onPick}>
        <BundleIcon
          slug={slug}
          url={offer ? offer.resolve(offer.row.icon_url) : ownIconUrl}
          dashicon={dashicon}
          size={42}
        />
        <span>
          <strong>{label}</strong> <small>{description}</small>
        </span>{' '}
        {cardCount > 0 && <small class="ds-picker-count">{cardCount} in use</small>}
        {offer ? (
          <b class="ds-picker-get">{isInstalling ? 'Installing…' : 'Get'}</b>
        ) : (
          <Icon name="plus" size={26} />
        )}
      </button>
    </li>
  );
}
