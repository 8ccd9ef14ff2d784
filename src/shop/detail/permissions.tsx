import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Permission, requestedPermissions } from '../../bundle/permissions.ts';
import { canRunInPage } from '../../formats/list.ts';
import type { Item } from '../../installer/catalogs/items.ts';
import { describePermission, isNamedPermission } from '../../services/permissions.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { Icon } from '../../ui/icon.tsx';
import { PermissionIcon } from '../permission-icon.tsx';
import { Note, Switch } from '../pieces.tsx';
import { Question } from '../question.tsx';
import { runAction, type Shop } from '../shop.ts';

/** What a bundle asks for and, once it is installed, a switch for each grant. */
export function Permissions({ shop, item }: { shop: Shop; item: Item }): JSX.Element {
  const { record } = item;
  // A grant that it never declared stays in the list after it is revoked, so that a slip can be undone.
  const [hadAtFirst] = useState(record?.grants ?? []);
  const grants = [...new Set([...askedBy(item), ...hadAtFirst, ...(record?.grants ?? [])])].filter(
    (permission) => permission !== 'page',
  );
  const canLeaveSandbox = record && canRunInPage(record.manifest);

  return (
    <section class="ds-shop-permissions" aria-label="Permissions">
      <h3>Permissions</h3>
      <p class="ds-shop-fine">{summaryOf(item, grants)}</p>
      {(grants.length > 0 || canLeaveSandbox) && (
        <ul>
          {grants.map((grant) => (
            <li key={grant}>
              <PermissionIcon permission={grant} />
              <p>{describePermission(grant)}</p>
              {record && (
                <Switch
                  label={describePermission(grant)}
                  on={record.grants.includes(grant)}
                  onChange={(on) => setGrant(shop, record, grant, on)}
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

function askedBy({ record, offer }: Item): Permission[] {
  if (record) return requestedPermissions(record.manifest);
  const { network = [], permissions = [], routes = [] } = offer?.row ?? {};
  const known = permissions.filter(isNamedPermission);
  return requestedPermissions({ network, permissions: known, routes });
}

function summaryOf({ about, record }: Item, grants: Permission[]): string {
  if (about.type === 'icon-set' || about.type === 'cursor-set') return 'It holds no code, and needs none.';
  if (record?.grants.includes('page')) return 'It runs outside the sandbox, so no limit holds it.';
  if (grants.length > 0)
    return `It runs in a sandbox, and ${record ? 'may do only what is on' : 'will ask to'}:`;
  return record
    ? 'It runs in a sandbox, with no permissions and no network.'
    : 'It runs in a sandbox. The catalog lists no permissions; if it wants any, you are asked first.';
}

function setGrant(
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
        <small class="ds-shop-fine">Only for a widget that you trust and that fails in the sandbox.</small>
      </p>
      <Switch
        label="Full page access"
        on={granted}
        onChange={(on) => (on ? setWarning(true) : setGrant(shop, record, 'page', false))}
      />
      {warning && (
        <PageAccessWarning
          name={record.manifest.name}
          onYes={() => setGrant(shop, record, 'page', true)}
          onClose={() => setWarning(false)}
        />
      )}
    </li>
  );
}

function PageAccessWarning({
  name,
  ...answers
}: {
  name: string;
  onYes(): unknown;
  onClose(): void;
}): JSX.Element {
  const [understood, setUnderstood] = useState(false);
  return (
    <Question title="Give full page access?" yes="Give full access" disabled={!understood} {...answers}>
      <Note tone="danger">
        <bdi>{name}</bdi> will run outside the sandbox, with every power that this page has.
      </Note>
      <p>
        It will be able to read and change all your widgets' data, act as you on this site, and send anything
        to anyone. Taking the access back later does not undo what it did.
      </p>
      <label>
        <input type="checkbox" checked={understood} onChange={() => setUnderstood(!understood)} />I trust its
        author with all of that
      </label>
    </Question>
  );
}
