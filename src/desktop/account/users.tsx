import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { errorMessage } from '../../common/errors.ts';
import type { ManagedUser } from '../../protocol/accounts.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { formatAge, formatBytes } from '../../ui/format.ts';
import { IconButton } from '../../ui/icon-button.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Row } from '../settings-window/row.tsx';
import { Avatar } from './avatar.tsx';
import { Field, MAX_USER_NAME_LENGTH, Options } from './form.tsx';
import { Group } from './group.tsx';
import { ROLE_LABELS, ROLE_OPTIONS } from './roles.ts';
import { describeStorage } from './storage-meter.tsx';
import type { AccountProps } from './types.ts';

export function Users({ desktop, client }: AccountProps): JSX.Element {
  const list = useResource(() => client.request<{ users: ManagedUser[] }>('GET', '/users'));
  const [isAdding, setAdding] = useState(false);
  const [removed, setRemoved] = useState<ManagedUser>();
  const users = list.value?.users ?? [];

  async function add(read: ReadField): Promise<void> {
    await client.request('POST', '/users', {
      name: read('name'),
      password: read('password'),
      role: read('role'),
    });
    setAdding(false);
    await list.reload();
  }
  async function remove({ id }: ManagedUser): Promise<void> {
    await client.request('DELETE', `/users/${id}`);
    setRemoved(undefined);
    await list.reload();
  }
  async function changeRole({ id, name }: ManagedUser, role: string): Promise<void> {
    try {
      await client.request('PATCH', `/users/${id}`, { role });
      desktop.toasts.show(`${name} is now ${role === 'admin' ? 'an administrator' : 'a member'}.`);
    } catch (error) {
      desktop.toasts.show(errorMessage(error), { tone: 'error' });
    }
    await list.reload();
  }

  return (
    <Group
      title="Accounts"
      rowCount={users.length}
      action={
        <Button variant="soft" icon="plus" onClick={() => setAdding(true)}>
          Add a member
        </Button>
      }
    >
      <LoadStatus resource={list} />
      {users.map((user) => {
        const isSelf = user.id === client.user.value?.id;
        return (
          <Row
            key={user.id}
            title={user.name}
            detail={describeUser(user, isSelf)}
            icon={<Avatar name={user.name} />}
            quiet
          >
            {isSelf || user.role === 'owner' ? (
              <span class="ds-account-role">{ROLE_LABELS[user.role]}</span>
            ) : (
              <span class="ds-account-controls">
                <select
                  class="ds-field"
                  aria-label={`Role of ${user.name}`}
                  value={user.role}
                  onChange={(event) => changeRole(user, event.currentTarget.value)}
                >
                  {ROLE_OPTIONS.map(({ value, label }) => (
                    <option key={value} value={value}>
                      {label}
                    </option>
                  ))}
                </select>
                <IconButton
                  icon="trash"
                  class="ds-button-danger"
                  label={`Remove ${user.name}`}
                  onClick={() => setRemoved(user)}
                />
              </span>
            )}
          </Row>
        );
      })}
      {isAdding && (
        <FormDialog title="Add a member" submitLabel="Add" onSubmit={add} onClose={() => setAdding(false)}>
          <p>Give them this name and password. They can change both once they have signed in.</p>
          <Field label="Name" name="name" maxLength={MAX_USER_NAME_LENGTH} autofocus />
          <Field label="Password" name="password" autoComplete="new-password" />
          <Options legend="Role" name="role" options={ROLE_OPTIONS} />
        </FormDialog>
      )}
      {removed && (
        <FormDialog
          title={`Remove ${removed.name}?`}
          submitLabel="Remove"
          isDestructive
          onSubmit={() => remove(removed)}
          onClose={() => setRemoved(undefined)}
        >
          <p>
            Their account, desktop and history ({formatBytes(removed.storage.usedBytes)}) are erased from the
            server, and their devices stop syncing. This cannot be undone.
          </p>
        </FormDialog>
      )}
    </Group>
  );
}

function describeUser({ storage, lastSeenAt }: ManagedUser, isSelf: boolean): string {
  const seen = lastSeenAt ? `Last seen ${formatAge(Date.parse(lastSeenAt))}` : 'Never signed in';
  return `${isSelf ? 'You' : seen} · ${describeStorage(storage)}`;
}
