import type { JSX } from 'preact';
import type { Item } from '../../installer/catalogs/items.ts';
import { findCapabilityProblem, findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { install, update } from '../install/offers.ts';
import { Button } from '../pieces.tsx';
import { closeShop, runAction, type Shop, showSheet } from '../shop.ts';
import { DEPARTMENTS } from '../words.ts';
import './actions.css';

interface Action {
  label: string;
  look?: 'primary' | 'soft';
  run(): unknown;
}

interface ActionProps {
  shop: Shop;
  item: Item;
  small?: boolean;
}

/** The next thing to do with a bundle: install it, use it, or put it away. */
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
      <ActionButton shop={shop} item={item} small={small} action={mainActionOf(shop, item)} />
    </div>
  );
}

export function UpdateAction({ shop, item, small }: ActionProps): JSX.Element | null {
  if (!item.update || !item.offer || findInstallProblem(shop.installer, item.offer)) return null;
  const run = (): unknown => update(shop, [item]);
  const action: Action =
    item.update === 'blocked' ? { label: 'Update anyway', run } : { label: 'Update', look: 'soft', run };
  return <ActionButton shop={shop} item={item} small={small} action={action} />;
}

export function isUsable(shop: Shop, { record, about }: Item): boolean {
  return (
    record !== undefined && record.revoked === undefined && !findCapabilityProblem(shop.installer, about)
  );
}

/** One button for the action and for its download, so that the keyboard's focus stays on it throughout. */
function ActionButton({ shop, item, small, action }: ActionProps & { action: Action }): JSX.Element {
  const download = shop.downloads.value.get(item.about.slug);
  if (!download) {
    return (
      <Button
        small={small}
        look={action.look === 'soft' && !small ? 'primary' : action.look}
        onClick={action.run}
      >
        {action.label}
      </Button>
    );
  }
  const { percent, cancel } = download;
  return (
    <Button small={small} look="soft" disabled={percent === 100} onClick={cancel}>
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

function mainActionOf(shop: Shop, item: Item): Action {
  const { registry } = shop;
  const { record, offer, about } = item;
  if (!record && offer && !findInstallProblem(shop.installer, offer)) {
    return { label: 'Install', look: 'soft', run: () => install(shop, offer) };
  }
  if (!record || !isUsable(shop, item)) return { label: 'Details', run: () => showSheet(shop, about.slug) };

  const andClose = (work: () => unknown) => (): unknown =>
    runAction(shop, `${about.name} could not be started`, async () => {
      work();
      closeShop(shop);
    });
  if (about.type === 'app' || !registry.inUse(record.manifest)) {
    return {
      label: DEPARTMENTS[about.type].use,
      look: 'primary',
      run: andClose(() => registry.use(about.slug)),
    };
  }
  return about.type === 'widget'
    ? { label: 'Add another', run: andClose(() => registry.use(about.slug)) }
    : { label: 'Turn off', run: () => registry.stopUsing(about.slug) };
}
