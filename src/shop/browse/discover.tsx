import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { BundleType } from '../../bundle/bundle.ts';
import { formatCount } from '../../common/format-count.ts';
import { DAY_MS } from '../../common/time.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { findHostProblem } from '../../installer/catalogs/requirements.ts';
import { Button } from '../../ui/controls.tsx';
import { CatalogErrors } from '../banners.tsx';
import { Heading } from '../components.tsx';
import { getStarterPack, installStarterPack } from '../install/starter-pack.ts';
import { DEPARTMENT_TYPES, DEPARTMENTS } from '../labels.ts';
import { describeServerNeed } from '../server-need.ts';
import { goTo, type Shop, showSheet } from '../shop.ts';
import { ItemIcon, Picture } from './art.tsx';
import { EmptyDepartment } from './placeholders.tsx';
import { Sets } from './sets.tsx';
import { Tile } from './tile.tsx';
import './discover.css';

export function Discover({ shop }: { shop: Shop }): JSX.Element {
  const all = shop.items.value;
  const departments = useMemo(() => {
    const items = [...all.values()];
    return DEPARTMENT_TYPES.map((type) => ({
      type,
      items: items.filter(({ about }) => about.type === type),
    })).filter(({ items }) => items.length > 0);
  }, [all]);
  const featured = departments.flatMap(({ items }) => pickOfTheDay(shop, items) ?? []).slice(0, 2);

  return (
    <>
      <Heading title="Discover" />
      <CatalogErrors shop={shop} />
      {departments.length === 0 && <EmptyDepartment shop={shop} what="bundles" />}
      <ServerOffers shop={shop} />
      <StarterPack shop={shop} />
      {featured.length > 0 && (
        <div class="ds-shop-features">
          {featured.map((item) => (
            <Feature key={item.about.slug} shop={shop} item={item} />
          ))}
        </div>
      )}
      <Sets shop={shop} />
      {departments.map(({ type, items }) => (
        <DepartmentRow key={type} shop={shop} type={type} items={items} />
      ))}
    </>
  );
}

function pickOfTheDay({ installer, server }: Shop, items: Item[]): Item | undefined {
  const withPicture = items.filter(
    ({ offer }) =>
      offer?.row.card_url &&
      offer.row.card_url !== offer.row.icon_url &&
      !findHostProblem(installer, offer.row) &&
      !describeServerNeed(server, offer.row),
  );
  return withPicture[Math.floor(Date.now() / DAY_MS) % withPicture.length];
}

function Feature({ shop, item }: { shop: Shop; item: Item }): JSX.Element {
  const { slug, type, name, description } = item.about;
  return (
    <button type="button" class="ds-shop-feature" onClick={() => showSheet(shop, slug)}>
      <Picture shop={shop} item={item} />
      <span>
        <small>{DEPARTMENTS[type].singular} of the day</small>
        <strong dir="auto">{name}</strong>
        <span aria-hidden="true">{description}</span>
      </span>
    </button>
  );
}

/** What the server's administrators offer would otherwise be lost at the end of each department. */
function ServerOffers({ shop }: { shop: Shop }): JSX.Element | null {
  const offers = shop.catalogs.list.value.find(({ url }) => url === shop.installer.offersUrl.value);
  if (!offers?.cached) return null;
  const title = 'From your administrator';
  const items = offers.cached.catalog.bundles.flatMap(({ slug }) => shop.items.value.get(slug) ?? []);
  return (
    <section class="ds-shop-department-row" aria-label={title}>
      <div>
        <h2>{title}</h2>
      </div>
      <ul class="ds-shop-grid">
        {items.map((item) => (
          <Tile key={item.about.slug} shop={shop} item={item} />
        ))}
      </ul>
    </section>
  );
}

function StarterPack({ shop }: { shop: Shop }): JSX.Element | null {
  const [settingUp, setSettingUp] = useState(false);
  const pack = getStarterPack(shop);
  if (pack.length === 0) return null;
  const contents = DEPARTMENT_TYPES.flatMap((type) => {
    const count = pack.filter(({ about }) => about.type === type).length;
    return count > 0 ? formatCount(count, DEPARTMENTS[type].singular.toLowerCase()) : [];
  });
  const busy = pack.some(({ about }) => shop.downloads.value.has(about.slug));
  async function setUp(): Promise<void> {
    setSettingUp(true);
    await installStarterPack(shop);
    setSettingUp(false);
  }
  return (
    <div class="ds-shop-starter">
      <div>
        {pack.slice(0, 5).map((item) => (
          <ItemIcon key={item.about.slug} shop={shop} item={item} size={40} />
        ))}
      </div>
      <p>
        <strong>Starter pack</strong>
        {new Intl.ListFormat('en').format(contents)} to get you started.
      </p>
      <Button variant="primary" disabled={busy} onClick={setUp}>
        {settingUp ? 'Setting up…' : 'Set up my desktop'}
      </Button>
    </div>
  );
}

function DepartmentRow({ shop, type, items }: { shop: Shop; type: BundleType; items: Item[] }): JSX.Element {
  const { title } = DEPARTMENTS[type];
  return (
    <section class="ds-shop-department-row" aria-label={title}>
      <div>
        <h2>{title}</h2>
        <Button small variant="quiet" onClick={() => goTo(shop, { page: type })}>
          See all
        </Button>
      </div>
      <ul class="ds-shop-grid">
        {items.slice(0, type === 'widget' ? 6 : 3).map((item) => (
          <Tile key={item.about.slug} shop={shop} item={item} />
        ))}
      </ul>
    </section>
  );
}
