import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { User } from '../../protocol/accounts.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { Avatar } from './avatar.tsx';
import { Field, MAX_USER_NAME_LENGTH } from './form.tsx';
import { ROLE_LABELS } from './roles.ts';
import type { AccountProps } from './types.ts';

export function Profile({
  client,
  user,
  onSignOut,
}: AccountProps & { user: User; onSignOut(): void }): JSX.Element {
  const [isRenaming, setRenaming] = useState(false);
  async function rename(read: ReadField): Promise<void> {
    await client.request('PATCH', '/account', { name: read('name') });
    await client.refreshUser();
    setRenaming(false);
  }
  return (
    <>
      <div class="ds-account-profile">
        <Avatar name={user.name} />
        <div>
          <bdi>{user.name}</bdi>
          <p>
            {ROLE_LABELS[user.role]} on {location.host}
          </p>
        </div>
        <span class="ds-settings-buttons">
          <Button onClick={() => setRenaming(true)}>Rename</Button>
          <Button onClick={onSignOut}>Sign out</Button>
        </span>
      </div>
      {isRenaming && (
        <FormDialog
          title="Rename your account"
          submitLabel="Rename"
          onSubmit={rename}
          onClose={() => setRenaming(false)}
        >
          <Field
            label="Name"
            name="name"
            hint="You sign in with this name."
            defaultValue={user.name}
            maxLength={MAX_USER_NAME_LENGTH}
            autofocus
          />
        </FormDialog>
      )}
    </>
  );
}
