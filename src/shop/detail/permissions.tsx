import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import {
  describeGrant,
  type Grant,
  grantsAskedBy,
  PERMISSIONS,
  type Permission,
} from '../../bundle/permissions.ts';
import type { Entry } from '../../store/records.ts';
import { Icon } from '../../ui/icon.tsx';
import { GrantIcon } from '../grant-icon.tsx';
import type { Item } from '../items.ts';
import { Note, Switch } from '../pieces.tsx';
import { Question } from '../question.tsx';
import { attempt, type Shop } from '../shop.ts';

/** What a bundle asks for and, once it is installed, a switch for each grant. */
export function Permissions({ shop, item }: { shop: Shop; item: Item }): JSX.Element {
  const { entry, about } = item;
  // A grant that it never declared stays in the list after it is revoked, so that a slip can be undone.
  const [hadAtFirst] = useState(entry?.grants ?? []);
  const grants = [...new Set([...askedBy(item), ...hadAtFirst, ...(entry?.grants ?? [])])].filter(
    (grant) => grant !== 'page',
  );
  const canLeaveSandbox = entry && about.type === 'widget' && entry.manifest.format === 'odd';

  return (
    <section class="ds-shop-permissions" aria-label="Permissions">
      <h3>Permissions</h3>
      <p class="ds-shop-fine">{summaryOf(item, grants)}</p>
      {(grants.length > 0 || canLeaveSandbox) && (
        <ul>
          {grants.map((grant) => (
            <li key={grant}>
              <GrantIcon grant={grant} />
              <p>{describeGrant(grant)}</p>
              {entry && (
                <Switch
                  label={describeGrant(grant)}
                  on={entry.grants.includes(grant)}
                  onChange={(on) => setGrant(shop, entry, grant, on)}
                />
              )}
            </li>
          ))}
          {canLeaveSandbox && <PageAccess shop={shop} entry={entry} />}
        </ul>
      )}
    </section>
  );
}

function askedBy({ entry, offer }: Item): Grant[] {
  if (entry) return grantsAskedBy(entry.manifest);
  const { network = [], permissions = [], routes = [] } = offer?.row ?? {};
  const known = permissions.filter((name): name is Permission => Object.hasOwn(PERMISSIONS, name));
  return grantsAskedBy({ network, permissions: known, routes });
}

function summaryOf({ about, entry }: Item, grants: Grant[]): string {
  if (about.type === 'icon-set' || about.type === 'cursor-set') return 'It holds no code, and needs none.';
  if (entry?.grants.includes('page')) return 'It runs outside the sandbox, so no limit holds it.';
  if (grants.length > 0)
    return `It runs in a sandbox, and ${entry ? 'may do only what is on' : 'will ask to'}:`;
  return entry
    ? 'It runs in a sandbox, with no permissions and no network.'
    : 'It runs in a sandbox. The catalog lists no permissions; if it wants any, you are asked first.';
}

function setGrant(shop: Shop, { manifest }: Entry, grant: Grant, on: boolean): Promise<void> {
  return attempt(shop, 'The permission was not changed', () =>
    shop.registry.setGrant(manifest.slug, grant, on),
  );
}

function PageAccess({ shop, entry }: { shop: Shop; entry: Entry }): JSX.Element {
  const [warning, setWarning] = useState(false);
  const granted = entry.grants.includes('page');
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
        onChange={(on) => (on ? setWarning(true) : setGrant(shop, entry, 'page', false))}
      />
      {warning && (
        <PageAccessWarning
          name={entry.manifest.name}
          onYes={() => setGrant(shop, entry, 'page', true)}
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
