import type { JSX } from 'preact';
import type { Item } from '../../installer/catalogs/items.ts';
import { findCapabilityProblem, findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { Button } from '../../ui/controls.tsx';
import { installOffer, updateItems } from '../install/offers.ts';
import { DEPARTMENTS } from '../labels.ts';
import { closeShop, runAction, type Shop, showSheet } from '../shop.ts';
import './actions.css';

const SHOW_DESKTOP = 'Show desktop';
const ADDED_TOAST_MS = 6000;

interface Action {
  label: string;
  variant?: 'primary' | 'soft';
  run(): unknown;
}

interface ActionProps {
  shop: Shop;
  item: Item;
  small?: boolean;
}

/** A bundle's main button, which installs it, uses it or turns it off. */
export function MainAction({ shop, item, small }: ActionProps): JSX.Element {
  const { slug, type } = item.about;
  const canPreview =
    type === 'scene' && item.record && isUsable(shop, item) && !shop.registry.inUse(item.record.manifest);
  const preview = (): void => {
    shop.registry.previewedScene.value = slug;
    closeShop(shop);
  };
  return (
    <div class="ds-shop-buttons">
      {canPreview && (
        <Button small={small} onClick={preview}>
          Preview
        </Button>
      )}
      <ActionButton shop={shop} item={item} small={small} action={getMainAction(shop, item)} />
    </div>
  );
}

export function UpdateAction({ shop, item, small }: ActionProps): JSX.Element | null {
  if (!item.update || !item.offer || findInstallProblem(shop.installer, item.offer)) return null;
  const run = (): unknown => updateItems(shop, [item]);
  const action: Action =
    item.update === 'blocked' ? { label: 'Update anyway', run } : { label: 'Update', variant: 'soft', run };
  return <ActionButton shop={shop} item={item} small={small} action={action} />;
}

export function isUsable(shop: Shop, { record, about }: Item): boolean {
  return (
    record !== undefined &&
    record.revoked === undefined &&
    !record.needsReview &&
    !findCapabilityProblem(shop.installer, about)
  );
}

/** The action and its download share one button, so that it keeps the keyboard focus throughout. */
function ActionButton({ shop, item, small, action }: ActionProps & { action: Action }): JSX.Element {
  const download = shop.downloads.value.get(item.about.slug);
  if (!download) {
    return (
      <Button
        small={small}
        variant={action.variant === 'soft' && !small ? 'primary' : action.variant}
        onClick={action.run}
      >
        {action.label}
      </Button>
    );
  }
  const { percent, cancel } = download;
  return (
    <Button small={small} variant="soft" disabled={percent === 100} onClick={cancel}>
      <span
        class="ds-shop-progress"
        role="progressbar"
        aria-label={`Downloading, ${percent}%.`}
        aria-valuenow={percent}
        style={{ '--ds-done': `${percent}%` }}
      />
      {percent === 100 ? 'Installing' : 'Stop'}
    </Button>
  );
}

function getMainAction(shop: Shop, item: Item): Action {
  const { registry } = shop;
  const { record, offer, about } = item;
  if (!record && offer && !findInstallProblem(shop.installer, offer)) {
    return { label: 'Install', variant: 'soft', run: () => installOffer(shop, offer) };
  }
  if (!record || !isUsable(shop, item)) return { label: 'Details', run: () => showSheet(shop, about.slug) };

  const isInUse = registry.inUse(record.manifest);
  const run = (): unknown =>
    runAction(shop, `${about.name} could not be started`, async () => use(shop, item));
  if (about.type === 'app' || !isInUse)
    return { label: DEPARTMENTS[about.type].useLabel, variant: 'primary', run };
  return about.type === 'widget'
    ? { label: 'Add another', run }
    : { label: 'Turn off', run: () => registry.stopUsing(about.slug) };
}

/** The Shop stays open after a widget is added, for the next one, unless the user came with just that file. */
function use(shop: Shop, { about: { slug, type, name }, offer }: Item): void {
  const { registry, toasts } = shop;
  registry.use(slug);
  const isJustUploaded = !offer && shop.highlighted.peek().join() === slug;
  if (type !== 'widget' || isJustUploaded) {
    closeShop(shop);
    return;
  }
  for (const { id, action } of toasts.list.peek()) if (action?.label === SHOW_DESKTOP) toasts.dismiss(id);
  toasts.show(`${name} was added.`, {
    duration: ADDED_TOAST_MS,
    action: { label: SHOW_DESKTOP, run: () => closeShop(shop) },
  });
}
