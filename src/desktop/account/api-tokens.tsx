import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ApiToken, NewApiToken, TokenScope } from '../../protocol/accounts.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { formatAge } from '../../ui/format.ts';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Row } from '../settings-window/row.tsx';
import { CopyField } from './copy-field.tsx';
import { Field, MAX_LABEL_LENGTH, MessageDialog, Options } from './form.tsx';
import { Group } from './group.tsx';
import type { AccountProps } from './types.ts';

const SCOPES: Record<TokenScope, { label: string; detail: string }> = {
  data: { label: 'Read and write data', detail: 'The values that your widgets keep.' },
  'data:read': { label: 'Read data', detail: 'The same values, without changing them.' },
  all: { label: 'Everything', detail: 'All that you can do, including managing your account.' },
};

export function ApiTokens({ client }: AccountProps): JSX.Element {
  const list = useResource(() => client.request<{ tokens: ApiToken[] }>('GET', '/tokens'));
  const [isCreating, setCreating] = useState(false);
  const [created, setCreated] = useState<NewApiToken>();
  const [revoked, setRevoked] = useState<ApiToken>();
  const tokens = list.value?.tokens ?? [];

  async function create(read: ReadField): Promise<void> {
    const body = { name: read('name'), scope: read('scope') };
    setCreated(await client.request<NewApiToken>('POST', '/tokens', body));
    setCreating(false);
    await list.reload();
  }
  async function revoke({ id }: ApiToken): Promise<void> {
    await client.request('DELETE', `/tokens/${id}`);
    setRevoked(undefined);
    await list.reload();
  }

  return (
    <Group
      title="API tokens"
      rowCount={tokens.length}
      action={
        <Button variant="soft" icon="plus" onClick={() => setCreating(true)}>
          New token
        </Button>
      }
    >
      <p class="ds-account-hint">A token lets a script put a value on your desktop, or read one.</p>
      <LoadStatus resource={list} />
      {tokens.map((token) => (
        <Row key={token.id} title={token.name} detail={describeToken(token)} quiet>
          <Button small variant="danger" label={`Revoke ${token.name}`} onClick={() => setRevoked(token)}>
            Revoke
          </Button>
        </Row>
      ))}
      {isCreating && (
        <FormDialog
          title="New API token"
          submitLabel="Create token"
          onSubmit={create}
          onClose={() => setCreating(false)}
        >
          <Field label="Name" name="name" hint="What will use it?" maxLength={MAX_LABEL_LENGTH} autofocus />
          <Options
            legend="What it may do"
            name="scope"
            options={Object.entries(SCOPES).map(([value, texts]) => ({ value, ...texts }))}
          />
        </FormDialog>
      )}
      {created && (
        <MessageDialog title="Your new token" onClose={() => setCreated(undefined)}>
          <Note tone="warning">Copy it now. It will not be shown again.</Note>
          <CopyField label="Token" text={created.token} />
          <CopyField label="Example" text={createExample(created, client.getUrl('/data'))} />
          <p class="ds-account-hint">
            Replace SLUG with a widget’s slug, such as sticky-note, and KEY with the name of one of its
            values.
          </p>
        </MessageDialog>
      )}
      {revoked && (
        <FormDialog
          title={`Revoke ${revoked.name}?`}
          submitLabel="Revoke"
          isDestructive
          onSubmit={() => revoke(revoked)}
          onClose={() => setRevoked(undefined)}
        >
          <p>Scripts that use this token stop working at once.</p>
        </FormDialog>
      )}
    </Group>
  );
}

function describeToken({ scope, lastUsedAt }: ApiToken): string {
  return `${SCOPES[scope].label} · ${lastUsedAt ? `Last used ${formatAge(Date.parse(lastUsedAt))}` : 'Never used'}`;
}

/** The placeholders have no angle brackets, which a shell would take for redirections. */
function createExample({ token, scope }: NewApiToken, dataUrl: string): string {
  const header = `-H "Authorization: Bearer ${token}"`;
  const options = scope === 'data:read' ? header : `-X PUT ${header} -d '42'`;
  return `curl ${options} ${new URL(dataUrl, location.href)}/SLUG/KEY`;
}
