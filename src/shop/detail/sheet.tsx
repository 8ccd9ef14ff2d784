import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { getCatalogName } from '../../catalog/catalogs.ts';
import { NATIVE_FORMAT } from '../../formats/list.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { findCapabilityProblem, findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { formatBytes } from '../../ui/format.ts';
import { IconButton } from '../../ui/icon-button.tsx';
import { Problems } from '../banners.tsx';
import { isUsable, MainAction, UpdateAction } from '../browse/actions.tsx';
import { ItemIcon, Picture } from '../browse/art.tsx';
import { Empty } from '../components.tsx';
import { installOffer } from '../install/offers.ts';
import { DEPARTMENTS, joinDetails } from '../labels.ts';
import { RollBack, StatusNotes, Uninstall } from '../manage/controls.tsx';
import { describeOrigin, describeSource, getFormatTitle } from '../manage/source-labels.ts';
import { ServerNote } from '../server-note.tsx';
import { runAction, type Shop, showSheet } from '../shop.ts';
import { Permissions } from './permissions.tsx';
import '../browse/placeholders.css';
import './sheet.css';

interface SheetProps {
  shop: Shop;
  item: Item;
}

export function Sheet({ shop, slug }: { shop: Shop; slug: string }): JSX.Element {
  const item = shop.items.value.get(slug);
  const [earlierProblems] = useState(shop.problems.peek());
  const close = (): void => showSheet(shop, undefined);
  return (
    <Dialog title={item?.about.name ?? slug} size="medium" bare class="ds-shop-sheet" onClose={close}>
      <IconButton icon="close" label="Close" class="ds-shop-sheet-close" onClick={close} />
      <div class="ds-shop-sheet-scroll">
        {item ? <Details shop={shop} item={item} /> : <Missing shop={shop} slug={slug} />}
      </div>
      <Problems shop={shop} except={earlierProblems} />
    </Dialog>
  );
}

function Missing({ shop, slug }: { shop: Shop; slug: string }): JSX.Element {
  const states = shop.catalogs.list.value;
  if (states.some(({ loading }) => loading)) {
    return <div class="ds-shop-skeleton" role="status" aria-label="Loading the catalog" />;
  }
  const revocation = states
    .flatMap(({ cached }) => cached?.catalog.revoked ?? [])
    .find((other) => other.slug === slug);
  return (
    <Empty icon="search" title={revocation ? 'Revoked' : 'Not found'}>
      {revocation?.reason ??
        `None of your catalogs lists “${slug}”. If another one does, add it under Catalogs.`}
    </Empty>
  );
}

function Details({ shop, item }: SheetProps): JSX.Element {
  const { about, record, offer } = item;
  const problem =
    !record && offer
      ? findInstallProblem(shop.installer, offer)
      : findCapabilityProblem(shop.installer, about);
  return (
    <>
      <Picture shop={shop} item={item} />
      <div class="ds-shop-sheet-body">
        <div class="ds-shop-sheet-head">
          <ItemIcon shop={shop} item={item} size={64} />
          <div>
            <h2 dir="auto">{about.name}</h2>
            <p class="ds-shop-small-print">
              {joinDetails(DEPARTMENTS[about.type].singular, about.category, about.author)}
            </p>
          </div>
          {(record ? isUsable(shop, item) : !problem) && <MainAction shop={shop} item={item} />}
        </div>
        {problem && <Note tone="warning">{problem}</Note>}
        <ServerNote server={shop.server} bundles={[record?.manifest ?? offer?.row]} />
        <StatusNotes item={item} />
        {record?.needsReview && <ReviewNote shop={shop} item={item} />}
        {about.description && (
          <p class="ds-shop-sheet-text" dir="auto">
            {about.description}
          </p>
        )}
        <Facts shop={shop} item={item} />
        <Permissions shop={shop} item={item} />
        {record?.warnings.map(({ message }) => (
          <Note key={message} tone="warning">
            {message}
          </Note>
        ))}
        <OtherOffers shop={shop} item={item} />
        <Tags shop={shop} item={item} />
        {record && (
          <div class="ds-shop-buttons">
            <UpdateAction shop={shop} item={item} />
            <RollBack shop={shop} record={record} />
            <Uninstall shop={shop} record={record} />
          </div>
        )}
      </div>
    </>
  );
}

function ReviewNote({ shop, item: { about } }: SheetProps): JSX.Element {
  const review = (): Promise<void> =>
    runAction(shop, `${about.name} was not switched on`, () => shop.installer.review(about.slug));
  return (
    <Note
      tone="warning"
      action={
        <Button small onClick={review}>
          Review
        </Button>
      }
    >
      It replaced a bundle that you have data from, and will not run until you decide whether it gets that
      data.
    </Note>
  );
}

function Facts({ shop, item: { about, record, offer } }: SheetProps): JSX.Element {
  const url = record ? record.catalog : offer?.catalog;
  const cached = shop.catalogs.list.value.find((state) => state.url === url)?.cached;
  const isRestored = record?.publisher === 'backup';
  // An installed bundle is as signed as its catalog was when it was downloaded.
  const isSigned = record?.publisher ? record.publisher.startsWith('key:') : cached?.publicKey;
  const rows = {
    Version: joinDetails(about.version, offer?.row.channel === 'preview' && 'Pre-release'),
    Size: formatBytes(record?.size ?? offer?.row.size ?? 0),
    Format: getFormatTitle(record?.manifest.format ?? offer?.row.format ?? NATIVE_FORMAT),
    Source: record ? describeOrigin(shop, record) : describeSource(shop, url),
    Catalog: cached && !isRestored && (isSigned ? 'Signed' : 'Unsigned'),
    'Updates from': isRestored && url && describeSource(shop, url),
  };
  return (
    <dl class="ds-shop-facts">
      {Object.entries(rows).map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** Clicking a tag searches for it. */
function Tags({ shop, item }: SheetProps): JSX.Element | null {
  if (item.about.tags.length === 0) return null;
  const searchFor = (tag: string): void => {
    showSheet(shop, undefined);
    shop.query.value = tag;
  };
  return (
    <ul class="ds-shop-buttons ds-shop-tags" aria-label="Tags">
      {item.about.tags.map((tag) => (
        <li key={tag}>
          <Button small onClick={() => searchFor(tag)}>
            #{tag}
          </Button>
        </li>
      ))}
    </ul>
  );
}

function OtherOffers({ shop, item }: SheetProps): JSX.Element {
  return (
    <>
      {item.others.map((offer) => {
        const state = shop.catalogs.list.value.find(({ url }) => url === offer.catalog);
        const action = !findInstallProblem(shop.installer, offer) && (
          <Button
            small
            disabled={shop.downloads.value.has(offer.row.slug)}
            onClick={() => installOffer(shop, offer)}
          >
            Get that one
          </Button>
        );
        return (
          <Note key={offer.catalog} action={action}>
            <bdi>{state && getCatalogName(state)}</bdi> has a bundle with the same slug:{' '}
            <bdi>{offer.row.name}</bdi> {offer.row.version}. It may be by someone else, and only one can be
            installed.
          </Note>
        );
      })}
    </>
  );
}
