import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { User } from '../../protocol/accounts.ts';
import { Button } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import { saveFile } from '../../ui/save-file.ts';
import { useAction } from '../../ui/use-action.tsx';
import { Row } from '../settings-window/row.tsx';
import { Field } from './form.tsx';
import { Group } from './group.tsx';
import { ClearOptions } from './sign-out-dialog.tsx';
import type { AccountDialogProps, AccountProps } from './types.ts';

/** Exporting and deleting the account. */
export function AccountData(props: AccountProps & { user: User }): JSX.Element {
  const [isDeleting, setDeleting] = useState(false);
  const exporting = useAction();
  // A plain link would hide the reason for a refusal.
  async function exportAccount(): Promise<void> {
    // The server may still have a copy worth saving when this browser cannot sync.
    await props.client.sync().catch(() => {});
    saveFile(await props.client.request<Blob>('GET', '/account/export'), 'deskshop-account', 'zip');
  }
  return (
    <Group title="Your data">
      <Row title="Export" detail="Your account’s desktop, as a backup that any Deskshop can restore.">
        <Button small disabled={exporting.isBusy} onClick={() => exporting.run(exportAccount)}>
          {exporting.isBusy ? 'Exporting…' : 'Download'}
        </Button>
      </Row>
      {exporting.problem}
      {props.user.role !== 'owner' && (
        <Row title="Delete account" detail="Erases your desktop and its history from the server.">
          <Button small variant="danger" label="Delete account" onClick={() => setDeleting(true)}>
            Delete
          </Button>
        </Row>
      )}
      {isDeleting && <DeleteAccountDialog {...props} onClose={() => setDeleting(false)} />}
    </Group>
  );
}

function DeleteAccountDialog({
  desktop,
  client,
  user,
  onClose,
}: AccountDialogProps & { user: User }): JSX.Element {
  const [name, setName] = useState('');
  const [clear, setClear] = useState(false);
  async function deleteAccount(): Promise<void> {
    await client.request('DELETE', '/account', { name });
    await client.signOut({ clear, force: true });
    desktop.toasts.show('Your account is deleted.');
  }
  return (
    <FormDialog
      title="Delete your account?"
      submitLabel="Delete account"
      isDestructive
      disabled={name !== user.name}
      onSubmit={deleteAccount}
      onClose={onClose}
    >
      <p>
        Your desktop, its history and your API tokens are erased from the server, and all your devices stop
        syncing. This cannot be undone.
      </p>
      <ClearOptions onChange={setClear} />
      <Field
        label={`Type “${user.name}” to confirm`}
        name="confirmation"
        onInput={(text) => setName(text.trim())}
      />
    </FormDialog>
  );
}
