import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Item, installedIn } from '../../installer/catalogs/items.ts';
import { findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { CatalogTrouble } from '../banners.tsx';
import { UpdateAction } from '../browse/actions.tsx';
import { GrowingList } from '../browse/lists.tsx';
import { isLoading, Loading } from '../browse/placeholders.tsx';
import { Identity } from '../browse/tile.tsx';
import { update } from '../install/offers.ts';
import { Button, Empty, Heading, Note } from '../pieces.tsx';
import type { Shop } from '../shop.ts';
import { facts, formatBytes } from '../words.ts';
import { RollBack, Standing } from './controls.tsx';
import { describeSource } from './origin.ts';

const RECENT_MS = 30 * 86_400_000;

export function Updates({ shop }: { shop: Shop }): JSX.Element {
  const all = shop.items.value;
  const installed = useMemo(() => installedIn(all), [all]);
  const waiting = installed.filter((item) => item.update || item.record?.revoked !== undefined);
  const recent = installed.filter(
    (item) =>
      item.record?.previous && item.record.installedAt > Date.now() - RECENT_MS && !waiting.includes(item),
  );
  const ready = shop.updates.value.filter(({ offer }) => offer && !findInstallProblem(shop.installer, offer));
  const list = (items: Item[]): JSX.Element => (
    <GrowingList
      items={items}
      class="ds-shop-rows"
      draw={(item) => <Row key={item.about.slug} shop={shop} item={item} />}
    />
  );

  return (
    <>
      <Heading
        title="Updates"
        blurb="An update keeps your data, and asks first if it wants more permissions."
      >
        {ready.length > 0 && (
          <Button look="primary" disabled={shop.downloads.value.size > 0} onClick={() => update(shop, ready)}>
            Update all
          </Button>
        )}
      </Heading>
      <CatalogTrouble shop={shop} />
      {!shop.installer.canInstall && waiting.length > 0 && (
        <Note>Only an administrator can update these.</Note>
      )}
      {waiting.length > 0 ? list(waiting) : <NoUpdates shop={shop} />}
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
  const unsure = shop.catalogs.list.value.some(({ error }) => error);
  return (
    <Empty icon="check" title={unsure ? 'No updates known' : 'Everything is up to date'}>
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
      <Identity
        shop={shop}
        item={item}
        line={facts(
          versions.filter(Boolean).join(' → '),
          describeSource(shop, record?.catalog),
          next && formatBytes(next.size),
        )}
      />
      <div class="ds-shop-buttons">
        {record && <RollBack shop={shop} record={record} small />}
        <UpdateAction shop={shop} item={item} small />
      </div>
      <Standing item={item} />
    </li>
  );
}
