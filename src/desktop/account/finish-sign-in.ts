import { errorMessage } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import type { DesktopContext } from '../context.ts';
import { getWallpaperId, PHOTO_ID } from '../wallpaper/still-pref.ts';
import type { AccountProps } from './types.ts';

/**
 * Goes on from a sign-in route that has set the cookie. It asks first if this browser's desktop would join an
 * account that the user may not expect: one that a link chose (`isFromLink`), or another than the desktop's own.
 */
export async function finishSignIn(props: AccountProps, user: User, isFromLink = false): Promise<void> {
  const { desktop, client } = props;
  const lastUser = await client.readLastUser();
  const mustAsk = lastUser ? lastUser.id !== user.id : isFromLink && hasOwnDesktop(desktop);
  if (mustAsk) desktop.serverDialog.value = { kind: 'localDesktop', user, lastUser };
  else await startSyncing(props, user);
}

/** A failure is shown as a toast, because the form that asked is gone as soon as the client has a user. */
export async function startSyncing(
  { desktop, client }: AccountProps,
  user: User,
  discardLocal = false,
): Promise<void> {
  try {
    await client.signIn(user, { discardLocal });
    desktop.toasts.show(`Signed in as ${user.name}.`);
  } catch (error) {
    desktop.toasts.show(errorMessage(error), { tone: 'error' });
  }
}

function hasOwnDesktop({ installer, registry }: DesktopContext): boolean {
  return (
    installer.installed.peek().length > 0 ||
    registry.layout.cards.peek().length > 0 ||
    getWallpaperId(registry) === PHOTO_ID
  );
}
