import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Invitation, NewInvitation } from '../../protocol/accounts.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { formatAge } from '../../ui/format.ts';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Row } from '../settings-window/row.tsx';
import { CopyField } from './copy-field.tsx';
import { MessageDialog, Options } from './form.tsx';
import { Group } from './group.tsx';
import { ROLE_OPTIONS } from './roles.ts';
import type { AccountProps } from './types.ts';

const LOOPBACK_URL = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])[:/]/;

export function Invitations({ client }: AccountProps): JSX.Element {
  const list = useResource(() => client.request<{ invitations: Invitation[] }>('GET', '/invitations'));
  const revoking = useAction();
  const [isCreating, setCreating] = useState(false);
  const [created, setCreated] = useState<NewInvitation>();
  const invitations = list.value?.invitations ?? [];

  async function create(read: ReadField): Promise<void> {
    setCreated(await client.request<NewInvitation>('POST', '/invitations', { role: read('role') }));
    setCreating(false);
    await list.reload();
  }
  async function revoke({ id }: Invitation): Promise<void> {
    await client.request('DELETE', `/invitations/${id}`);
    await list.reload();
  }

  return (
    <Group
      title="Invitations"
      rowCount={invitations.length}
      action={
        <Button variant="soft" icon="plus" onClick={() => setCreating(true)}>
          Invite someone
        </Button>
      }
    >
      <p class="ds-account-hint">An invitation is a link that lets one person create an account.</p>
      <LoadStatus resource={list} />
      {invitations.map((invitation) => {
        const title = `For ${invitation.role === 'admin' ? 'an administrator' : 'a member'}`;
        const detail = `Made ${formatAge(Date.parse(invitation.createdAt))} · Expires on ${formatExpiry(invitation)}`;
        return (
          <Row key={invitation.id} title={title} detail={detail} quiet>
            <Button
              small
              variant="danger"
              label={`Revoke the invitation ${title.toLowerCase()}`}
              onClick={() => revoking.run(() => revoke(invitation))}
            >
              Revoke
            </Button>
          </Row>
        );
      })}
      {revoking.problem}
      {isCreating && (
        <FormDialog
          title="Invite someone"
          submitLabel="Create link"
          onSubmit={create}
          onClose={() => setCreating(false)}
        >
          <Options legend="Their role" name="role" options={ROLE_OPTIONS} />
        </FormDialog>
      )}
      {created && (
        <MessageDialog title="Send this link" onClose={() => setCreated(undefined)}>
          <p>It works once, until {formatExpiry(created)}. Copy it now: it will not be shown again.</p>
          <CopyField label="Invitation link" text={created.url} />
          {LOOPBACK_URL.test(created.url) && (
            <Note tone="warning">
              This link opens only on this computer. For other devices, start the server with{' '}
              <code>--host 0.0.0.0</code> or <code>--public-url</code>.
            </Note>
          )}
        </MessageDialog>
      )}
    </Group>
  );
}

function formatExpiry({ expiresAt }: Invitation): string {
  return new Date(expiresAt).toLocaleDateString('en', { month: 'long', day: 'numeric' });
}
