import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DeskshopError } from '../../common/errors.ts';
import type { Account } from '../../protocol/accounts.ts';
import { Note } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import { useResource } from '../../ui/use-resource.ts';
import { Options } from './form.tsx';
import type { AccountDialogProps } from './types.ts';

const OFFLINE_MESSAGE = 'Only the server can sign you out, and it cannot be reached. Try again later.';

export function SignOutDialog({ desktop, client, onClose }: AccountDialogProps): JSX.Element {
  const account = useResource(() => client.request<Account>('GET', '/account')).value;
  const [clear, setClear] = useState(false);
  const [isUnsynced, setUnsynced] = useState(false);
  const force = clear && isUnsynced;

  async function signOut(): Promise<void> {
    try {
      await client.signOut({ clear, force });
    } catch (error) {
      if (error instanceof DeskshopError && error.code === 'not_synced') return setUnsynced(true);
      if (error instanceof DeskshopError && error.code === 'server_unreachable') {
        throw new DeskshopError(error.code, OFFLINE_MESSAGE, { cause: error });
      }
      throw error;
    }
    onClose();
    desktop.toasts.show('You are signed out.');
  }

  return (
    <FormDialog
      title="Sign out?"
      submitLabel={force ? 'Clear anyway' : clear ? 'Sign out and clear' : 'Sign out'}
      isDestructive={clear}
      onSubmit={signOut}
      onClose={onClose}
    >
      <p>Your account keeps your desktop, and your other devices stay signed in.</p>
      <ClearOptions onChange={setClear} />
      {account && !account.hasPassword && !account.hasOidc && (
        <Note>
          You have no password. To sign in again, you will need a code from another device
          {account.user.role === 'owner' && ', or the link that the server prints when it starts'}.
        </Note>
      )}
      {force && (
        <Note tone="danger" alert>
          <b>Some changes have not reached the server.</b> Clearing this browser now loses them. To save them,
          keep the desktop here, or try again once it has synced.
          {client.status.value.state === 'offline' &&
            ' While offline, clearing does not end the session: revoke this device from another one.'}
        </Note>
      )}
    </FormDialog>
  );
}

/** Asks whether this browser keeps its copy of the desktop. */
export function ClearOptions({ onChange }: { onChange(clear: boolean): void }): JSX.Element {
  return (
    <Options
      legend="In this browser"
      name="browser"
      options={[
        { value: 'keep', label: 'Keep the desktop', detail: 'It goes on working here, without syncing.' },
        {
          value: 'clear',
          label: 'Clear this browser',
          detail: 'Erases the desktop here, as on a shared computer.',
        },
      ]}
      onChange={(value) => onChange(value === 'clear')}
    />
  );
}
