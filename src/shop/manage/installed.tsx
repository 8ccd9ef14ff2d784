import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatCount } from '../../common/format-count.ts';
import { isNativeFormat } from '../../formats/list.ts';
import { type Item, listInstalled } from '../../installer/catalogs/items.ts';
import { findCapabilityProblem } from '../../installer/catalogs/requirements.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { Button, Note, Switch } from '../../ui/controls.tsx';
import { formatBytes } from '../../ui/format.ts';
import { isUsable, MainAction, UpdateAction } from '../browse/actions.tsx';
import { Chips } from '../browse/chips.tsx';
import { PagedList } from '../browse/lists.tsx';
import { ItemHeader } from '../browse/tile.tsx';
import { Empty, Heading } from '../components.tsx';
import { DEPARTMENT_TYPES, DEPARTMENTS, joinDetails } from '../labels.ts';
import { goTo, type Shop } from '../shop.ts';
import { RollBack, StatusNotes, Uninstall } from './controls.tsx';
import { describeOrigin, getFormatTitle } from './source-labels.ts';

export function Installed({ shop }: { shop: Shop }): JSX.Element {
  const all = shop.items.value;
  const items = useMemo(() => listInstalled(all), [all]);
  const [picked, setPicked] = useState<string>();
  const types = DEPARTMENT_TYPES.filter((type) => items.some(({ about }) => about.type === type));
  const titles = types.length > 1 ? types.map((type) => DEPARTMENTS[type].title) : [];
  const chosen = titles.find((title) => title === picked);

  if (items.length === 0) {
    return (
      <>
        <Heading title="Installed" />
        <Empty
          icon="widgets"
          title="Nothing here yet"
          action={
            <Button variant="primary" onClick={() => goTo(shop, { page: 'discover' })}>
              Have a look around
            </Button>
          }
        >
          Widgets, wallpapers and apps that you install are listed here.
        </Empty>
      </>
    );
  }
  const size = items.reduce((sum, { record }) => sum + (record?.size ?? 0), 0);
  return (
    <>
      <Heading
        title="Installed"
        description={joinDetails(formatCount(items.length, 'bundle'), formatBytes(size))}
      />
      <Chips label="Type" choices={titles} selected={chosen} onSelect={setPicked} />
      <PagedList
        items={items.filter(({ about }) => !chosen || DEPARTMENTS[about.type].title === chosen)}
        class="ds-shop-rows"
        resetKey={chosen}
        renderItem={(item) =>
          item.record && <Row key={item.about.slug} shop={shop} item={item} record={item.record} />
        }
      />
    </>
  );
}

function Row({ shop, item, record }: { shop: Shop; item: Item; record: InstalledRecord }): JSX.Element {
  const { registry } = shop;
  const { manifest } = record;
  const { slug, type, name, version } = manifest;
  const usable = isUsable(shop, item);
  const problem = findCapabilityProblem(shop.installer, manifest);
  const { singular } = DEPARTMENTS[type];
  // Only another host's format is worth naming here. The sheet names every format.
  const kind = isNativeFormat(manifest.format)
    ? singular
    : `${getFormatTitle(manifest.format)} ${singular.toLowerCase()}`;
  return (
    <li class="ds-shop-row" data-bundle={slug}>
      <ItemHeader
        shop={shop}
        item={item}
        line={joinDetails(
          version,
          kind,
          describeOrigin(shop, record),
          formatBytes(record.size),
          record.grants.includes('page') && 'Full page access',
        )}
      />
      <div class="ds-shop-buttons">
        <UpdateAction shop={shop} item={item} small />
        <RollBack shop={shop} record={record} small />
        <Uninstall shop={shop} record={record} small />
        {type === 'app' ? (
          usable && <MainAction shop={shop} item={item} small />
        ) : (
          <Switch
            label={`Enable ${name}`}
            on={usable && registry.inUse(manifest)}
            disabled={!usable}
            onChange={(on) => (on ? registry.use(slug) : registry.stopUsing(slug))}
          />
        )}
      </div>
      {problem && <Note tone="warning">{problem}</Note>}
      <StatusNotes item={item} />
    </li>
  );
}
