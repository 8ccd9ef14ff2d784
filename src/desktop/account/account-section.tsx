import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Account, User } from '../../protocol/accounts.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useResource } from '../../ui/use-resource.ts';
import type { DesktopContext } from '../context.ts';
import { ConflictList } from '../history/conflict-list.tsx';
import { SharedCards } from '../shares/shared-cards.tsx';
import { AccountData } from './account-data.tsx';
import { ApiTokens } from './api-tokens.tsx';
import { Credentials } from './credentials.tsx';
import { Devices } from './devices.tsx';
import { AddStartingDesktop } from './offers/add-starting-desktop.tsx';
import { Profile } from './profile.tsx';
import { SignIn } from './sign-in.tsx';
import { SignInMethods } from './sign-in-methods.tsx';
import { SignOutDialog } from './sign-out-dialog.tsx';
import { StorageRow } from './storage-meter.tsx';
import { SyncRow } from './sync-row.tsx';
import type { AccountProps } from './types.ts';

/** Settings → Account. Opening it is what loads the client in a browser that is not signed in. */
export function AccountSection({ desktop }: { desktop: DesktopContext }): JSX.Element {
  const loading = useResource(async () => desktop.server?.load());
  const [isSigningOut, setSigningOut] = useState(false);
  const client = desktop.server?.client.value;
  if (!client) return <LoadStatus resource={loading} />;
  const user = client.user.value;
  const props = { desktop, client };
  if (!user) {
    return (
      <>
        <p class="ds-account-intro">
          Sign in to have the same desktop on all your devices, and to put back any widget’s data as it was in
          the last 30 days. What you have in this browser is kept.
        </p>
        <SignIn {...props} />
      </>
    );
  }
  const askToSignOut = (): void => setSigningOut(true);
  return (
    <>
      {client.status.value.state === 'expired' ? (
        <>
          <Note tone="warning" action={<Button onClick={askToSignOut}>Sign out</Button>}>
            <b>Your session has expired.</b> Nothing is lost: your changes stay in this browser, and are sent
            when you sign in again.
          </Note>
          <SignIn {...props} />
        </>
      ) : (
        <SignedIn key={user.id} {...props} user={user} onSignOut={askToSignOut} />
      )}
      {isSigningOut && <SignOutDialog {...props} onClose={() => setSigningOut(false)} />}
    </>
  );
}

function SignedIn({
  user,
  onSignOut,
  ...props
}: AccountProps & { user: User; onSignOut(): void }): JSX.Element {
  const { client } = props;
  const isOffline = client.status.value.state === 'offline';
  const account = useResource(async () => {
    const loaded = await client.request<Account>('GET', '/account');
    // Another device may have renamed the account, or an administrator changed its role.
    if (loaded.user.name !== user.name || loaded.user.role !== user.role) await client.refreshUser();
    return loaded;
  }, [isOffline]);
  return (
    <>
      <Profile {...props} user={user} onSignOut={onSignOut} />
      <div>
        <SyncRow {...props} />
        {account.value && <StorageRow storage={account.value.storage} />}
      </div>
      <ConflictList {...props} />
      <LoadStatus resource={account} />
      {account.value && !account.error && (
        <>
          <SharedCards {...props} />
          <Devices {...props} account={account.value} />
          <SignInMethods {...props} user={user} account={account.value} onChange={account.reload} />
          <ApiTokens {...props} />
          <Credentials {...props} />
          <AddStartingDesktop {...props} />
          <AccountData {...props} user={user} />
        </>
      )}
    </>
  );
}
