import type { JSX } from 'preact';
import type { Session } from '../../protocol/accounts.ts';
import { Note } from '../../ui/controls.tsx';
import { FormDialog, type ReadField } from '../../ui/form-dialog.tsx';
import { finishSignIn } from './finish-sign-in.ts';
import { Field, MAX_USER_NAME_LENGTH } from './form.tsx';
import { ProviderLink } from './provider.tsx';
import type { AccountDialogProps } from './types.ts';

export function InvitationDialog(props: AccountDialogProps & { code: string }): JSX.Element {
  const { client, code, onClose } = props;
  const current = client.user.value;
  async function accept(read: ReadField): Promise<void> {
    const body = { code, name: read('name'), password: read('password') };
    const { user } = await client.request<Session>('POST', '/invitations/accept', body);
    onClose();
    await finishSignIn(props, user);
  }
  return (
    <FormDialog title="You are invited" submitLabel="Create account" onSubmit={accept} onClose={onClose}>
      <p>Create an account on {location.host} to have the same desktop on all your devices.</p>
      {current && (
        <Note tone="warning">
          This browser is signed in as <bdi>{current.name}</bdi>. The new account will take its place here.
        </Note>
      )}
      <ProviderLink client={client} invitation={code} />
      <Field label="Name" name="name" autoComplete="username" maxLength={MAX_USER_NAME_LENGTH} autofocus />
      <Field label="Password" name="password" autoComplete="new-password" />
    </FormDialog>
  );
}
