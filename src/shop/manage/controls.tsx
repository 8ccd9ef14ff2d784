import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { hasCode } from '../../bundle/bundle.ts';
import { findUnmetRequirement } from '../../catalog/versions.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { findRevocationReason } from '../../installer/catalogs/revocation.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { ConfirmDialog } from '../confirm-dialog.tsx';
import { runAction, type Shop, showSheet } from '../shop.ts';
import './manage.css';

interface ControlProps {
  shop: Shop;
  record: InstalledRecord;
  small?: boolean;
}

/**
 * Shows whether an installed bundle was revoked or rolled back, or has an update that cannot be installed.
 */
export function StatusNotes({ item: { record, offer, update } }: { item: Item }): JSX.Element | null {
  if (!record) return null;
  const unmet = update && offer && findUnmetRequirement(offer.row);
  return (
    <>
      {record.revoked !== undefined && (
        <Note tone="danger">
          <b>Revoked: {record.revoked}</b>
          <br />
          Its catalog has switched this version off. Your data is kept.
        </Note>
      )}
      {record.rolledBackFrom && (
        <Note>
          Rolled back from version {record.rolledBackFrom} to {record.manifest.version}.
        </Note>
      )}
      {unmet && (
        <Note tone="warning">
          Version {offer.row.version} cannot be installed here. {unmet}
        </Note>
      )}
    </>
  );
}

export function RollBack({ shop, record: { manifest, previous }, small }: ControlProps): JSX.Element | null {
  if (!previous || !shop.installer.canInstall) return null;
  if ((findRevocationReason(shop.catalogs, previous) ?? previous.revoked) !== undefined) return null;
  const rollBack = (): Promise<void> =>
    runAction(shop, `${manifest.name} was not rolled back`, async () => {
      await shop.installer.rollBack(manifest.slug);
      shop.toasts.show(`${previous.manifest.name} is back at version ${previous.manifest.version}.`);
    });
  return (
    <span title={`Back to version ${previous.manifest.version}`}>
      <Button small={small} onClick={rollBack}>
        Roll back
      </Button>
    </span>
  );
}

export function Uninstall({ shop, record: { manifest }, small }: ControlProps): JSX.Element | null {
  const [asking, setAsking] = useState(false);
  const [deleteData, setDeleteData] = useState(false);
  if (!shop.installer.canInstall) return null;

  function close(): void {
    setAsking(false);
    setDeleteData(false);
  }
  function uninstall(): Promise<void> {
    return runAction(shop, `${manifest.name} was not uninstalled`, async () => {
      showSheet(shop, undefined);
      await shop.installer.uninstall(manifest.slug, { deleteData });
      const data = deleteData ? ', and its data deleted' : '. Its data is kept';
      shop.toasts.show(`${manifest.name} was uninstalled${hasCode(manifest) ? data : ''}.`);
    });
  }

  return (
    <>
      <Button small={small} variant="danger" onClick={() => setAsking(true)}>
        Uninstall
      </Button>
      {asking && (
        <ConfirmDialog
          title={`Uninstall ${manifest.name}?`}
          confirmLabel={deleteData ? 'Uninstall and delete data' : 'Uninstall'}
          onConfirm={uninstall}
          onClose={close}
        >
          {hasCode(manifest) ? (
            <>
              <p>
                It leaves your desktop.{' '}
                {deleteData
                  ? 'What it saved is deleted with it, and only a backup can bring that back.'
                  : 'What it saved is kept, and is there if you install it again.'}
              </p>
              <label>
                <input type="checkbox" checked={deleteData} onChange={() => setDeleteData(!deleteData)} />
                Permanently delete its data too
              </label>
            </>
          ) : (
            <p>It leaves your desktop. You can install it again later.</p>
          )}
        </ConfirmDialog>
      )}
    </>
  );
}
