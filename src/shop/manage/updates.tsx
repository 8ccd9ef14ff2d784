import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { DAY_MS } from '../../common/time.ts';
import { type Item, listInstalled } from '../../installer/catalogs/items.ts';
import { findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { formatBytes } from '../../ui/format.ts';
import { CatalogErrors } from '../banners.tsx';
import { UpdateAction } from '../browse/actions.tsx';
import { PagedList } from '../browse/lists.tsx';
import { isLoading, Loading } from '../browse/placeholders.tsx';
import { ItemHeader } from '../browse/tile.tsx';
import { Empty, Heading } from '../components.tsx';
import { updateItems } from '../install/offers.ts';
import { joinDetails } from '../labels.ts';
import type { Shop } from '../shop.ts';
import { RollBack, StatusNotes } from './controls.tsx';
import { describeSource } from './source-labels.ts';

const RECENT_MS = 30 * DAY_MS;

export function Updates({ shop }: { shop: Shop }): JSX.Element {
  const all = shop.items.value;
  const installed = useMemo(() => listInstalled(all), [all]);
  const pending = installed.filter((item) => item.update || item.record?.revoked !== undefined);
  const recent = installed.filter(
    (item) =>
      item.record?.previous && item.record.installedAt > Date.now() - RECENT_MS && !pending.includes(item),
  );
  const ready = shop.updates.value.filter(({ offer }) => offer && !findInstallProblem(shop.installer, offer));
  const list = (items: Item[]): JSX.Element => (
    <PagedList
      items={items}
      class="ds-shop-rows"
      renderItem={(item) => <Row key={item.about.slug} shop={shop} item={item} />}
    />
  );

  return (
    <>
      <Heading
        title="Updates"
        description="An update keeps your data, and asks first if it wants more permissions."
      >
        {ready.length > 0 && (
          <Button
            variant="primary"
            disabled={shop.downloads.value.size > 0}
            onClick={() => updateItems(shop, ready)}
          >
            Update all
          </Button>
        )}
      </Heading>
      <CatalogErrors shop={shop} />
      {!shop.installer.canInstall && pending.length > 0 && (
        <Note>Only an administrator can update these.</Note>
      )}
      {pending.length > 0 ? list(pending) : <NoUpdates shop={shop} />}
      {recent.length > 0 && (
        <>
          <h2 class="ds-shop-subheading">Recently updated</h2>
          {list(recent)}
        </>
      )}
    </>
  );
}

function NoUpdates({ shop }: { shop: Shop }): JSX.Element {
  if (isLoading(shop)) return <Loading />;
  const hasFailedCatalog = shop.catalogs.list.value.some(({ error }) => error);
  return (
    <Empty icon="check" title={hasFailedCatalog ? 'No updates known' : 'Everything is up to date'}>
      Updates come from the catalog that a bundle was installed from. To update a file of your own, drop its
      new version here.
    </Empty>
  );
}

function Row({ shop, item }: { shop: Shop; item: Item }): JSX.Element {
  const { about, record, offer } = item;
  const next = item.update && offer?.row;
  const versions = next ? [about.version, next.version] : [record?.previous?.manifest.version, about.version];
  return (
    <li class="ds-shop-row" data-bundle={about.slug}>
      <ItemHeader
        shop={shop}
        item={item}
        line={joinDetails(
          versions.filter(Boolean).join(' → '),
          describeSource(shop, record?.catalog),
          next && formatBytes(next.size),
        )}
      />
      <div class="ds-shop-buttons">
        {record && <RollBack shop={shop} record={record} small />}
        <UpdateAction shop={shop} item={item} small />
      </div>
      <StatusNotes item={item} />
    </li>
  );
}
