import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type CatalogState, getCatalogName } from '../../catalog/catalogs.ts';
import { formatCount } from '../../common/format-count.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { formatAge } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Heading } from '../components.tsx';
import { ConfirmDialog } from '../confirm-dialog.tsx';
import { joinDetails } from '../labels.ts';
import { runAction, type Shop } from '../shop.ts';
import { AddCatalog } from './add-catalog.tsx';
import './manage.css';
import './catalogs.css';

const MAX_PROBLEMS_SHOWN = 50;

export function CatalogsPage({ shop }: { shop: Shop }): JSX.Element {
  return (
    <>
      <Heading title="Catalogs" description="Where the bundles on offer, and their updates, come from." />
      {shop.catalogs.list.value.map((state) => (
        <CatalogPanel key={state.url} shop={shop} state={state} />
      ))}
      {shop.installer.canInstall && <AddCatalog shop={shop} />}
    </>
  );
}

function CatalogPanel({ shop, state }: { shop: Shop; state: CatalogState }): JSX.Element {
  const { url, cached, error, loading, publicKey } = state;
  const problems = cached?.catalog.problems ?? [];
  // What the page's own server sends is trusted no less than the page, so that is no cause for a warning.
  const isOwn = !state.added && url.startsWith(`${location.origin}/`);
  const isRejected = error && /signature|outdated/.test(error.code);
  return (
    <section class="ds-shop-panel" data-catalog={url} aria-label={url}>
      <div class="ds-shop-catalog-head">
        <h3 dir="auto">{getCatalogName(state)}</h3>
        {cached && (
          <span class="ds-shop-signature" data-signed={!!cached.publicKey} data-own={isOwn}>
            {(cached.publicKey || !isOwn) && <Icon name={cached.publicKey ? 'shield' : 'alert'} size={13} />}
            {cached.publicKey ? 'Signed' : 'Unsigned'}
          </span>
        )}
        <div class="ds-shop-buttons">
          <Button small disabled={loading} onClick={() => shop.refresh([url])}>
            {loading ? 'Checking…' : 'Check now'}
          </Button>
          {(state.added || state.isKeyLost || (isRejected && cached && !state.fixedKey)) && (
            <ForgetButton shop={shop} state={state} />
          )}
        </div>
      </div>
      <div class="ds-shop-small-print">
        <p>{url}</p>
        {cached && (
          <p>
            {joinDetails(
              formatCount(cached.catalog.bundles.length, 'bundle'),
              `fetched ${formatAge(cached.fetchedAt)}`,
              !state.added && 'comes with this desktop',
            )}
          </p>
        )}
        {publicKey && (
          <p>
            Pinned key <code>{publicKey}</code>
          </p>
        )}
        {cached && !publicKey && (
          <p>
            {isOwn
              ? 'It comes from the same server as this page.'
              : 'This catalog is unsigned, so its publisher is unverified.'}{' '}
            Downloads are checked against its checksums.
          </p>
        )}
      </div>
      {error && (
        <Note tone="danger" alert>
          {error.message}
          {cached && ` The last valid version, from ${formatAge(cached.fetchedAt)}, stays in use.`}
        </Note>
      )}
      {problems.length > 0 && (
        <details class="ds-shop-small-print">
          <summary>{formatCount(problems.length, 'invalid row')} left out</summary>
          {problems.slice(0, MAX_PROBLEMS_SHOWN).map(({ message }, index) => (
            <p key={index}>{message}</p>
          ))}
        </details>
      )}
    </section>
  );
}

/**
 * Removes a catalog that the user added. For one of the page's own, it forgets the pinned key, so that a new
 * key can be accepted.
 */
function ForgetButton({ shop, state }: { shop: Shop; state: CatalogState }): JSX.Element {
  const [asking, setAsking] = useState(false);
  const label = state.added ? 'Remove' : 'Forget its key';
  function forget(): Promise<void> {
    return runAction(shop, 'The catalog was not changed', async () => {
      await shop.catalogs.forget(state.url);
      if (!state.added) await shop.refresh([state.url]);
    });
  }
  return (
    <>
      <Button small variant="danger" onClick={() => setAsking(true)}>
        {label}
      </Button>
      {asking && (
        <ConfirmDialog
          title={state.added ? 'Remove this catalog?' : 'Trust what the server sends now?'}
          confirmLabel={label}
          onConfirm={forget}
          onClose={() => setAsking(false)}
        >
          {state.added
            ? 'What you installed from it stays, but gets no more updates or revocation warnings.'
            : 'Do this only if you know that the catalog was replaced or has a new key. If it was tampered with, you would be trusting whoever did it.'}
        </ConfirmDialog>
      )}
    </>
  );
}
