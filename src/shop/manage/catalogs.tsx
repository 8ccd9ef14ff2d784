import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type CatalogState, getCatalogName } from '../../catalog/catalogs.ts';
import { errorMessage } from '../../common/errors.ts';
import { Icon } from '../../ui/icon.tsx';
import { Button, Heading, Note } from '../pieces.tsx';
import { Question } from '../question.tsx';
import { runAction, type Shop } from '../shop.ts';
import { facts, formatAge, formatCount } from '../words.ts';
import './manage.css';
import './catalogs.css';

const MOST_PROBLEMS_SHOWN = 50;

export function CatalogsPage({ shop }: { shop: Shop }): JSX.Element {
  return (
    <>
      <Heading title="Catalogs" blurb="Where the bundles on offer, and their updates, come from." />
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
  const refused = error && /signature|outdated/.test(error.code);
  return (
    <section class="ds-shop-panel" data-catalog={url} aria-label={url}>
      <div class="ds-shop-catalog-head">
        <h3 dir="auto">{getCatalogName(state)}</h3>
        {cached && (
          <span class="ds-shop-seal" data-signed={!!cached.publicKey}>
            <Icon name={cached.publicKey ? 'shield' : 'alert'} size={13} />
            {cached.publicKey ? 'Signed' : 'Unsigned'}
          </span>
        )}
        <div class="ds-shop-buttons">
          <Button small disabled={loading} onClick={() => shop.refresh([url])}>
            {loading ? 'Checking…' : 'Check now'}
          </Button>
          {(state.added || (refused && cached && !state.fixedKey)) && <Forget shop={shop} state={state} />}
        </div>
      </div>
      <div class="ds-shop-fine">
        <p>{url}</p>
        {cached && (
          <p>
            {facts(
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
          <p>Downloads are checked against its rows, but nothing proves who wrote the rows.</p>
        )}
      </div>
      {error && (
        <Note tone="danger" alert>
          {error.message}
          {cached && ` The last good copy, from ${formatAge(cached.fetchedAt)}, stays in use.`}
        </Note>
      )}
      {problems.length > 0 && (
        <details class="ds-shop-fine">
          <summary>{formatCount(problems.length, 'faulty row')} left out</summary>
          {problems.slice(0, MOST_PROBLEMS_SHOWN).map(({ message }, index) => (
            <p key={index}>{message}</p>
          ))}
        </details>
      )}
    </section>
  );
}

/** Removes a catalog that the user added. For the page's own, it is the way past a changed key. */
function Forget({ shop, state }: { shop: Shop; state: CatalogState }): JSX.Element {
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
      <Button small look="danger" onClick={() => setAsking(true)}>
        {label}
      </Button>
      {asking && (
        <Question
          title={state.added ? 'Remove this catalog?' : 'Trust what the server sends now?'}
          yes={label}
          onYes={forget}
          onClose={() => setAsking(false)}
        >
          {state.added
            ? 'What you installed from it stays, but gets no more updates or warnings of withdrawal.'
            : 'Do this only if you know that the catalog was replaced or has a new key. If it was tampered with, you would be trusting whoever did it.'}
        </Question>
      )}
    </>
  );
}

function AddCatalog({ shop }: { shop: Shop }): JSX.Element {
  const [address, setAddress] = useState('');
  const [key, setKey] = useState('');
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  const followed = new Set(shop.catalogs.list.value.map(({ url }) => url));
  const origins = new Set(shop.installer.installed.value.flatMap(({ catalog }) => catalog ?? []));

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    setError(undefined);
    try {
      shop.toasts.show(`Added ${getCatalogName(await shop.catalogs.add(address, key))}.`);
      setAddress('');
      setKey('');
    } catch (failure) {
      setError(errorMessage(failure));
    }
    setBusy(false);
  }

  return (
    <form class="ds-shop-panel ds-shop-add" onSubmit={submit}>
      <h3>Add a catalog</h3>
      {[...origins.values()]
        .filter((url) => !followed.has(url))
        .map((url) => (
          <Note
            key={url}
            action={
              <Button small onClick={() => setAddress(url)}>
                Fill in
              </Button>
            }
          >
            You have bundles from {url}. They get no updates until you add it.
          </Note>
        ))}
      <Field
        label="Catalog address"
        hint="https://example.com/catalog/v1/"
        required
        value={address}
        set={setAddress}
      />
      <Field label="Public key" hint="Optional: 44 characters, from its publisher" value={key} set={setKey} />
      <p class="ds-shop-fine">
        The address is that of the folder with its registry.json: on a Deskshop site, /catalog/v1/. With a
        key, only a catalog signed with it is ever accepted. Without one, the key that the catalog names today
        is pinned, if it names any.
      </p>
      {error && (
        <Note tone="danger" alert>
          {error}
        </Note>
      )}
      <button type="submit" class="ds-button ds-button-primary" aria-disabled={busy}>
        {busy ? 'Checking…' : 'Add catalog'}
      </button>
    </form>
  );
}

interface FieldProps {
  label: string;
  hint: string;
  required?: boolean;
  value: string;
  set(value: string): void;
}

function Field({ label, hint, required, value, set }: FieldProps): JSX.Element {
  return (
    <label>
      {label}
      <input
        class="ds-field"
        placeholder={hint}
        required={required}
        autocapitalize="off"
        autocomplete="off"
        spellcheck={false}
        value={value}
        onInput={(event) => set(event.currentTarget.value)}
      />
    </label>
  );
}
