import type { JSX } from 'preact';
import { compareVersions } from '../../../catalog/versions.ts';
import type { OfferedBundle } from '../../../protocol/offers.ts';
import type { InstalledRecord } from '../../../store/types.ts';
import { BundleIcon } from '../../../ui/bundle-icon.tsx';
import { Button, Switch } from '../../../ui/controls.tsx';
import { useAction } from '../../../ui/use-action.tsx';
import { getIconPath, useImageUrl } from '../../../ui/use-image-url.ts';
import { Row } from '../../settings-window/row.tsx';
import { Group } from '../group.tsx';
import { sendOffer } from './send-offer.ts';
import { findOffer, isFromShop } from './sources.ts';
import type { OffersProps } from './types.ts';

/** A bundle that is installed here, offered, or both. */
interface Entry {
  slug: string;
  name: string;
  record?: InstalledRecord;
  offer?: OfferedBundle;
  /** True if the catalog that comes with Deskshop already gives it to everyone. */
  isInShop?: boolean;
}

export function OfferList(props: OffersProps): JSX.Element {
  const entries = listEntries(props);
  return (
    <Group title="Bundles" rowCount={entries.length}>
      <p class="ds-account-hint">
        {entries.length > 0
          ? 'Everyone finds a copy of what you switch on in their Shop, and decides whether to install it. Your data is not part of it.'
          : 'Install a bundle from a file or a catalog, and you can offer it to everyone here.'}
      </p>
      {entries.map((entry) => (
        <OfferRow key={entry.slug} {...props} entry={entry} />
      ))}
    </Group>
  );
}

/** What only this administrator can give comes first. A row keeps its place when it is switched. */
function listEntries({ desktop: { installer }, catalogs, offers }: OffersProps): Entry[] {
  const entries = new Map<string, Entry>(
    offers.map((offer) => [offer.slug, { slug: offer.slug, name: offer.name, offer }]),
  );
  for (const record of installer.installed.value) {
    const { slug, label } = record.manifest;
    const offer = entries.get(slug)?.offer;
    if (!offer && record.revoked !== undefined) continue;
    entries.set(slug, {
      slug,
      name: label,
      record,
      offer,
      isInShop: isFromShop(catalogs, installer, record),
    });
  }
  // A connector's bundle comes and goes with the connector.
  const isOfConnector = ({ offer, record }: Entry): boolean =>
    !!offer?.connector || (!!record && 'connector' in record.manifest);
  return [...entries.values()]
    .filter((entry) => !isOfConnector(entry))
    .sort((a, b) => Number(!!a.isInShop) - Number(!!b.isInShop) || a.name.localeCompare(b.name));
}

function OfferRow({ entry, ...props }: OffersProps & { entry: Entry }): JSX.Element {
  const { desktop, client, catalogs, onChange } = props;
  const { slug, name, record, offer } = entry;
  const action = useAction();
  const ownIconUrl = useImageUrl(desktop.installer, record, record && getIconPath(record.manifest));
  const listed = findOffer(catalogs, desktop.installer, { slug, source: entry.isInShop ? 'shop' : 'offers' });
  const iconUrl = ownIconUrl ?? listed?.resolve(listed.row.icon_url);
  const dashicon = record?.manifest.dashicon ?? listed?.row.dashicon;
  const setOffered = (isOffered: boolean): Promise<void> =>
    action.run(async () => {
      const request =
        isOffered && record ? sendOffer(props, record) : client.request('DELETE', `/offers/${slug}`);
      await request.finally(onChange);
    });
  return (
    <>
      <Row
        title={name}
        detail={action.isBusy ? 'Saving…' : describeEntry(entry)}
        icon={<BundleIcon slug={slug} url={iconUrl} dashicon={dashicon} size={32} />}
      >
        <span class="ds-account-controls">
          {canUpdate(entry) && (
            <Button
              small
              variant="soft"
              label={`Update the offer of ${name}`}
              onClick={() => setOffered(true)}
            >
              Update
            </Button>
          )}
          <Switch label={`Offer ${name}`} on={!!offer} onChange={setOffered} />
        </span>
      </Row>
      {action.problem}
    </>
  );
}

function canUpdate({ record, offer }: Entry): boolean {
  if (!record || !offer || record.revoked !== undefined || record.hash === offer.hash) return false;
  return compareVersions(record.manifest.version, offer.version) >= 0;
}

function describeEntry(entry: Entry): string {
  const { record, offer, isInShop } = entry;
  const version = record?.manifest.version;
  if (!offer) return isInShop ? `${version} · Already in everyone’s Shop` : `${version} · Not offered`;
  const offered = `${offer.version} is offered`;
  if (record?.revoked !== undefined)
    return `${offered} · Its catalog switched your copy off: ${record.revoked}`;
  if (canUpdate(entry)) {
    return version === offer.version
      ? `${offered} · Your copy has changed. People who have it get an update only if its version rises.`
      : `${offered} · You have ${version}`;
  }
  if (offer.isInStartingDesktop) return `${offered} · Part of the starting desktop`;
  return record ? offered : `${offered} · Not installed here`;
}
