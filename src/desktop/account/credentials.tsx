import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Credential, CredentialList } from '../../protocol/fetch.ts';
import { getBundleIdentity } from '../../services/fetch/bundle-identity.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import { Row } from '../settings-window/row.tsx';
import './account.css';
import { useResource } from '../../ui/use-resource.ts';
import { Group } from './group.tsx';
import type { AccountProps } from './types.ts';

/** Lists the secrets that the server keeps for this account's widgets, if it has any. */
export function Credentials({ desktop, client }: AccountProps): JSX.Element | null {
  const list = useResource(() => client.request<CredentialList>('GET', '/credentials'));
  const [deleted, setDeleted] = useState<Credential>();
  const credentials = list.value?.credentials ?? [];
  if (credentials.length === 0) return null;

  function getTitle({ bundle, label }: Credential): string {
    const record = desktop.installer.installed.value.find(({ manifest }) => manifest.slug === bundle.slug);
    const isInstalled = record && getBundleIdentity(record).publisher === bundle.publisher;
    return `${isInstalled ? record.manifest.name : `${bundle.slug} (not installed)`}: ${label}`;
  }
  async function remove({ id }: Credential): Promise<void> {
    await client.request('DELETE', `/credentials/${id}`);
    setDeleted(undefined);
    await list.reload();
  }

  return (
    <Group title="Credentials" rowCount={credentials.length}>
      <p class="ds-account-hint">The server adds these to your widgets’ requests, and never shows them.</p>
      {credentials.map((credential) => (
        <Row
          key={credential.id}
          title={getTitle(credential)}
          detail={`Sent only to ${credential.origins.join(', ')}`}
          quiet
        >
          <Button
            small
            variant="danger"
            label={`Delete ${getTitle(credential)}`}
            onClick={() => setDeleted(credential)}
          >
            Delete
          </Button>
        </Row>
      ))}
      {deleted && (
        <FormDialog
          title={`Delete ${deleted.label}?`}
          submitLabel="Delete"
          isDestructive
          onSubmit={() => remove(deleted)}
          onClose={() => setDeleted(undefined)}
        >
          <p>A widget that uses it stops working until you enter it again.</p>
        </FormDialog>
      )}
    </Group>
  );
}
