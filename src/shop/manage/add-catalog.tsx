import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { getCatalogName } from '../../catalog/catalogs.ts';
import { errorMessage } from '../../common/errors.ts';
import { completeWebAddress } from '../../forms/web-address.ts';
import { findExtensionId } from '../../protocol/extension-bundle.ts';
import { API_PATH, OFFERS_CATALOG_PATH } from '../../protocol/limits.ts';
import { Button, Note } from '../../ui/controls.tsx';
import type { Shop } from '../shop.ts';
import './manage.css';
import './catalogs.css';

export function AddCatalog({ shop }: { shop: Shop }): JSX.Element {
  const [newUrl, setNewUrl] = useState('');
  const [key, setKey] = useState('');
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  const followed = new Set(shop.catalogs.list.value.map(({ url }) => url));
  const sourceUrls = new Set(shop.installer.installed.value.flatMap(({ catalog }) => catalog ?? []));

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    setError(undefined);
    try {
      shop.toasts.show(`Added ${getCatalogName(await shop.catalogs.add(completeWebAddress(newUrl), key))}.`);
      setNewUrl('');
      setKey('');
    } catch (failure) {
      setError(errorMessage(failure));
    }
    setBusy(false);
  }

  return (
    <form class="ds-shop-panel ds-shop-add" onSubmit={submit}>
      <h3>Add a catalog</h3>
      {[...sourceUrls.values()]
        .filter(
          (url) =>
            !followed.has(url) && !url.endsWith(API_PATH + OFFERS_CATALOG_PATH) && !findExtensionId(url),
        )
        .map((url) => (
          <Note
            key={url}
            action={
              <Button small onClick={() => setNewUrl(url)}>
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
        value={newUrl}
        set={setNewUrl}
      />
      <Field label="Public key" hint="Optional: 44 characters, from its publisher" value={key} set={setKey} />
      <p class="ds-shop-small-print">
        Enter the URL of the folder that holds its registry.json: on a Deskshop site, /catalog/v1/. With a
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
