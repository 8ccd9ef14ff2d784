import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { getGrantedOrigins, getRequestedPermissions, type Permission } from '../../bundle/permissions.ts';
import { canRunInPage } from '../../formats/list.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { describePermission, isNamedPermission } from '../../services/permissions.ts';
import type { ServiceHost } from '../../services/types.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { Note, Switch } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { ConfirmDialog } from '../confirm-dialog.tsx';
import { PermissionIcon } from '../permission-icon.tsx';
import { runAction, type Shop } from '../shop.ts';

/** Lists the permissions that a bundle requests, with a switch for each once it is installed. */
export function Permissions({ shop, item }: { shop: Shop; item: Item }): JSX.Element {
  const { record } = item;
  // An undeclared permission stays in the list after it is switched off, so that a mistake can be undone.
  const [initialGrants] = useState(record?.grants ?? []);
  const permissions = [
    ...new Set([
      ...listRequested(item),
      ...initialGrants,
      ...(record?.grants ?? []),
      ...listOptional(shop, record),
    ]),
  ].filter((permission) => permission !== 'page');
  const canLeaveSandbox = record && canRunInPage(record.manifest);

  return (
    <section class="ds-shop-permissions" aria-label="Permissions">
      <h3>Permissions</h3>
      <p class="ds-shop-small-print">{summarize(item, permissions)}</p>
      {(permissions.length > 0 || canLeaveSandbox) && (
        <ul>
          {permissions.map((permission) => (
            <li key={permission}>
              <PermissionIcon permission={permission} />
              <p>{describePermission(permission)}</p>
              {record && (
                <Switch
                  label={describePermission(permission)}
                  on={record.grants.includes(permission)}
                  onChange={(on) => setPermission(shop, record, permission, on)}
                />
              )}
            </li>
          ))}
          {canLeaveSandbox && <PageAccess shop={shop} record={record} />}
        </ul>
      )}
    </section>
  );
}

function listRequested({ record, offer }: Item): Permission[] {
  if (record) return getRequestedPermissions(record.manifest);
  const { network = [], permissions = [], routes = [], connectors } = offer?.row ?? {};
  const known = permissions.filter(isNamedPermission);
  return getRequestedPermissions({ network, permissions: known, routes, connectors });
}

const getServer = ({ server }: ServiceHost): ServiceHost['server'] => server;

/** Returns what a signed-in user can switch on for a bundle that knows nothing of it. */
function listOptional({ registry }: Shop, record: InstalledRecord | undefined): Permission[] {
  const usesNetwork = getGrantedOrigins(record?.grants ?? []).length > 0;
  return usesNetwork && registry.getService(getServer)?.client.value?.user.value ? ['server-fetch'] : [];
}

function summarize({ about, record }: Item, permissions: Permission[]): string {
  if (about.type === 'icon-set' || about.type === 'cursor-set')
    return 'It contains no code, and needs no permissions.';
  if (record?.grants.includes('page')) return 'It runs outside the sandbox, with no restrictions.';
  if (permissions.length > 0)
    return record
      ? 'It runs in a sandbox, with only the permissions that are switched on here:'
      : 'It runs in a sandbox, and will ask for these permissions:';
  return record
    ? 'It runs in a sandbox, with no permissions and no network.'
    : 'It runs in a sandbox. The catalog lists no permissions; if it wants any, you are asked first.';
}

function setPermission(
  shop: Shop,
  { manifest }: InstalledRecord,
  permission: Permission,
  on: boolean,
): Promise<void> {
  return runAction(shop, 'The permission was not changed', () =>
    shop.installer.setPermission(manifest.slug, permission, on),
  );
}

function PageAccess({ shop, record }: { shop: Shop; record: InstalledRecord }): JSX.Element {
  const [warning, setWarning] = useState(false);
  const granted = record.grants.includes('page');
  return (
    <li>
      <Icon name="alert" size={17} />
      <p>
        Full page access
        <small class="ds-shop-small-print">
          Only for a widget that you trust and that fails in the sandbox.
        </small>
      </p>
      <Switch
        label="Full page access"
        on={granted}
        onChange={(on) => (on ? setWarning(true) : setPermission(shop, record, 'page', false))}
      />
      {warning && (
        <PageAccessWarning
          name={record.manifest.name}
          onConfirm={() => setPermission(shop, record, 'page', true)}
          onClose={() => setWarning(false)}
        />
      )}
    </li>
  );
}

function PageAccessWarning({
  name,
  ...handlers
}: {
  name: string;
  onConfirm(): unknown;
  onClose(): void;
}): JSX.Element {
  const [understood, setUnderstood] = useState(false);
  return (
    <ConfirmDialog
      title="Give full page access?"
      confirmLabel="Give full access"
      disabled={!understood}
      {...handlers}
    >
      <Note tone="danger">
        <bdi>{name}</bdi> will run outside the sandbox, and can do anything that this page can.
      </Note>
      <p>
        It will be able to read and change all your widgets' data, act as you on this site, and send anything
        to anyone. Taking the access back later does not undo what it did.
      </p>
      <label>
        <input type="checkbox" checked={understood} onChange={() => setUnderstood(!understood)} />I trust its
        author with all of that
      </label>
    </ConfirmDialog>
  );
}
