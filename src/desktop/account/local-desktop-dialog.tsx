import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { User } from '../../protocol/accounts.ts';
import { Note } from '../../ui/controls.tsx';
import { FormDialog } from '../../ui/form-dialog.tsx';
import { startSyncing } from './finish-sign-in.ts';
import { Options } from './form.tsx';
import type { AccountDialogProps } from './types.ts';

interface LocalDesktopDialogProps extends AccountDialogProps {
  /** The account that the cookie now belongs to. */
  user: User;
  /** The other account whose desktop this browser holds, if any. */
  lastUser?: User;
}

/** Asks what becomes of this browser's desktop, before any of it is sent to the account. */
export function LocalDesktopDialog(props: LocalDesktopDialogProps): JSX.Element {
  const { client, user, lastUser, onClose } = props;
  const [discards, setDiscards] = useState(false);
  const name = <bdi>{user.name}</bdi>;

  function cancel(): void {
    onClose();
    // Nothing syncs without `signIn`, so a session that could not be ended does no harm.
    client.request('DELETE', '/sessions/current').catch(() => undefined);
  }
  async function signIn(): Promise<void> {
    onClose();
    await startSyncing(props, user, discards);
  }

  return (
    <FormDialog
      title={`Sign in as ${user.name}?`}
      submitLabel={discards ? 'Discard and sign in' : 'Add and sign in'}
      isDestructive={discards}
      onSubmit={signIn}
      onClose={cancel}
    >
      {!lastUser && (
        <>
          <p>
            This browser’s desktop, with all that its widgets have saved, will be added to the account {name}.
          </p>
          <Note tone="warning">
            If this is not your account, cancel. Whoever has it would see your desktop.
          </Note>
        </>
      )}
      {lastUser && (
        <>
          <p>
            This browser still holds the desktop of {lastUser.name === user.name ? 'an earlier' : 'another'}{' '}
            account, <bdi>{lastUser.name}</bdi>. If that was you, and the server has been set up again since,
            add it to keep everything.
          </p>
          <Options
            legend="What should happen to it?"
            name="desktop"
            options={[
              {
                value: 'add',
                label: 'Add it to this account',
                detail: `Its cards and all their data join the desktop of ${user.name}.`,
              },
              {
                value: 'discard',
                label: 'Discard it',
                detail: 'It is erased from this browser. Changes that were never synced are lost.',
              },
            ]}
            onChange={(value) => setDiscards(value === 'discard')}
          />
        </>
      )}
    </FormDialog>
  );
}
