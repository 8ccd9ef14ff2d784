import { DeskshopError } from '../../common/errors.ts';
import type { Account, Session, User } from '../../protocol/accounts.ts';
import type { ServerClient } from '../../sync/types.ts';
import { finishSignIn } from './finish-sign-in.ts';
import type { AccountProps } from './types.ts';

/** What the user must see or answer before a link is done with. */
export type LinkStep =
  | { kind: 'invitation'; code: string }
  | { kind: 'confirm'; user: User; proceed(): Promise<undefined> }
  | { kind: 'failed'; message: string };

const PROVIDER_FAILED_MESSAGE =
  'The sign-in with the provider was cancelled or failed. Try again, and tell an administrator if it keeps failing.';
const INCOMPLETE_MESSAGE = 'This link is incomplete. Copy all of it, and open it again.';
const PROVIDER_MESSAGES = new Map([
  [
    'no_account',
    'No account here is linked to that identity. Ask an administrator for an invitation, or sign in another way and link it in Settings.',
  ],
  ['already_linked', 'That identity is already linked to another account on this server.'],
  ['invalid_invitation', 'The invitation has been used, has expired or was revoked. Ask for a new one.'],
]);

/** Does what a link such as `#pair=123456` asks, as far as it can without the user. */
export async function followLink(props: AccountProps, hash: string): Promise<LinkStep | undefined> {
  const { desktop, client } = props;
  const [name, code = ''] = [...new URLSearchParams(hash.slice(1))][0] ?? [];
  if (!code && (name === 'invite' || name === 'pair' || name === 'sign-in')) {
    return { kind: 'failed', message: INCOMPLETE_MESSAGE };
  }
  if (name === 'invite') {
    await client.request('POST', '/invitations/check', { code });
    return { kind: 'invitation', code };
  }
  if (name === 'sign-in-error') {
    return { kind: 'failed', message: PROVIDER_MESSAGES.get(code) ?? PROVIDER_FAILED_MESSAGE };
  }
  if (name === 'signed-in') {
    const { user } = await client.request<Account>('GET', '/account');
    // A user who was signed in already has come back from linking the provider in Settings.
    if (client.user.peek()?.id === user.id) desktop.settingsSection.value = 'account';
    await finishSignIn(props, user, true);
    return undefined;
  }
  if (name !== 'pair' && name !== 'sign-in') return undefined;

  async function proceed(): Promise<undefined> {
    const { user } = await (name === 'pair'
      ? client.request<Session>('POST', '/pair', { otp: code })
      : client.request<Session>('POST', '/sessions/link', { code }));
    // Any member can make a pairing link, but a sign-in link comes only from whoever runs the server.
    await finishSignIn(props, user, name === 'pair');
    return undefined;
  }
  const user = await readSignedInUser(client);
  if (!user) return proceed();
  if (name === 'pair' || user.role !== 'owner') return { kind: 'confirm', user, proceed };
  // The server opens the owner's link at every start, and using it would only add a device to the list.
  return undefined;
}

/** Asks the server, because just after the page has loaded the client cannot know that its session has ended. */
async function readSignedInUser(client: ServerClient): Promise<User | undefined> {
  if (!client.user.peek()) return undefined;
  try {
    return (await client.request<Account>('GET', '/account')).user;
  } catch (error) {
    if (error instanceof DeskshopError && error.code === 'unauthorized') return undefined;
    throw error;
  }
}
