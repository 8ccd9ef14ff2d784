import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from '../../common/format-count.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { findInstallProblem } from '../../installer/catalogs/requirements.ts';
import { Button } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { ItemIcon } from '../browse/art.tsx';
import { listSets } from '../browse/sets.tsx';
import { installSet, listAddable } from '../install/set.ts';
import { ServerNote } from '../server-note.tsx';
import { type Shop, showSheet } from '../shop.ts';
import './set-sheet.css';

interface SetSheetProps {
  shop: Shop;
  name: string;
  catalog?: string;
}

export function SetSheet({ shop, name, catalog }: SetSheetProps): JSX.Element | null {
  const [isBusy, setBusy] = useState(false);
  const set = listSets(shop).find((other) => other.name === name && (!catalog || other.catalog === catalog));
  if (!set) return null;
  const { items } = set;
  const onClose = (): void => showSheet(shop, undefined);
  const addable = listAddable(shop, items);
  const verb = addable.some(({ record }) => !record) ? 'Install' : 'Add';
  async function install(): Promise<void> {
    setBusy(true);
    await installSet(shop, name, items);
    setBusy(false);
    // The Shop shows failures behind this sheet.
    if (shop.problems.peek().length > 0) onClose();
  }
  const action = (
    <Button variant="primary" disabled={isBusy} onClick={install}>
      {isBusy ? 'Installing…' : `${verb} ${formatCount(addable.length, 'widget')}`}
    </Button>
  );
  return (
    <Dialog
      title={set.name}
      size="medium"
      onClose={onClose}
      footer={(isBusy || addable.length > 0) && action}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long list must scroll by keyboard */}
      <section class="ds-shop-set" tabIndex={0} aria-label="What is in the set">
        <p>
          <bdi>{set.description}</bdi> {addable.length > 0 && 'The widgets get a page of their own.'}
        </p>
        <ServerNote
          server={shop.server}
          bundles={items.map(({ record, offer }) => record?.manifest ?? offer?.row)}
        />
        <ul>
          {items.map((item) => (
            <li key={item.about.slug}>
              <ItemIcon shop={shop} item={item} size={40} />
              <div>
                <h3 dir="auto">{item.about.name}</h3>
                <p class="ds-shop-small-print" dir="auto">
                  {item.about.description}
                </p>
                <strong>{describeMember(shop, item, addable.includes(item))}</strong>
              </div>
            </li>
          ))}
        </ul>
      </section>
    </Dialog>
  );
}

function describeMember(shop: Shop, { record, offer }: Item, isAddable: boolean): string | undefined {
  if (!record) return offer && findInstallProblem(shop.installer, offer);
  if (isAddable) return 'Installed';
  return shop.registry.inUse(record.manifest) ? 'On your desktop' : 'Unavailable';
}
