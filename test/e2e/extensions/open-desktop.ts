import { expect } from '../harness.ts';
import { button, createPairingLink } from '../server/account-helpers.ts';

/** Opens a browser that is signed in as the owner, and waits until it follows the account's extensions. */
export async function openDesktop(server, openDevice, options?) {
  const page = await openDevice(await createPairingLink(server), options);
  await expect(button(page, 'Assistant')).toBeVisible();
  return page;
}
