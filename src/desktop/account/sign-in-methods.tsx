import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Account, User } from '../../protocol/accounts.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { Row } from '../settings-window/row.tsx';
import { Field } from './form.tsx';
import { Group } from './group.tsx';
import { useProviderName } from './provider.tsx';
import type { AccountProps } from './types.ts';

interface SignInMethodsProps extends AccountProps {
  user: User;
  account: Account;
  onChange(): Promise<void>;
}

export function SignInMethods({ desktop, client, user, account, onChange }: SignInMethodsProps): JSX.Element {
  const { hasPassword, hasOidc } = account;
  const provider = useProviderName(client);
  const [isEditing, setEditing] = useState(false);
  const title = hasPassword ? 'Change password' : 'Set a password';

  async function savePassword(read: ReadField): Promise<void> {
    const currentPassword = hasPassword ? read('currentPassword') : undefined;
    await client.request('PUT', '/account/password', { currentPassword, password: read('password') });
    setEditing(false);
    desktop.toasts.show('Your password is saved.');
    await onChange();
  }

  return (
    <Group title="Ways to sign in">
      <Row
        title="Password"
        detail={hasPassword ? 'Signs you in on any device, with your name.' : 'You have none yet.'}
        quiet
      >
        <Button small onClick={() => setEditing(true)}>
          {title}
        </Button>
      </Row>
      {provider && (
        <Row title={provider} detail={hasOidc ? 'Linked. You can sign in with it.' : 'Not linked.'} quiet>
          {!hasOidc && (
            <a class="ds-button ds-button-small" href={client.getUrl('/oidc/start?link=1')}>
              Link account
            </a>
          )}
        </Row>
      )}
      {isEditing && (
        <FormDialog
          title={title}
          submitLabel="Save"
          onSubmit={savePassword}
          onClose={() => setEditing(false)}
        >
          <p>
            You sign in with the name <bdi>{user.name}</bdi> and this password.
            {hasPassword && ' Changing it signs your other devices out.'}
          </p>
          {/* This tells a password manager which account the password is for. */}
          <input name="name" autoComplete="username" value={user.name} readOnly hidden />
          {hasPassword && (
            <Field
              label="Current password"
              name="currentPassword"
              autoComplete="current-password"
              autofocus
            />
          )}
          <Field label="New password" name="password" autoComplete="new-password" autofocus={!hasPassword} />
        </FormDialog>
      )}
    </Group>
  );
}
