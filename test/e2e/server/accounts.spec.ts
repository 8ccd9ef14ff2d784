import { OAuth2Server } from 'oauth2-mock-server';
import { addWidget, COUNTER, card, expect, expectAccessible, inside, widgetFile } from '../harness.ts';
import {
  button,
  callApi,
  closeSettings,
  createPairingLink,
  dialog,
  expectSignedIn,
  openSettings,
  PASSWORD,
  submit,
  syncStatus,
  test,
} from './account-helpers.ts';

const PHONE = {
  viewport: { width: 390, height: 780 },
  userAgent: 'Mozilla/5.0 (Linux; Android 14) AppleWebKit/537.36 Chrome/130.0.0.0 Mobile Safari/537.36',
};

test('the owner signs in by link, adds a phone and a token, revokes both, and signs out', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const laptop = await openDevice(server.url);
  await (await addWidget(laptop, widgetFile('counter', COUNTER))).getByRole('button').click();
  await laptop.goto(server.getSignInLink());
  await expectSignedIn(laptop, 'owner');
  expect(laptop.url()).toBe(server.url);

  await syncStatus(laptop).click();
  await expect(dialog(laptop, 'Settings')).toBeVisible();
  const account = await openSettings(laptop);
  await button(account, 'Rename').click();
  await submit(dialog(laptop, 'Rename your account'), { Name: 'home' }, 'Rename');
  await button(account, 'Set a password').click();
  await expect(dialog(laptop, 'Set a password')).toBeVisible();
  await expectAccessible(laptop);
  await submit(dialog(laptop, 'Set a password'), { 'New password': PASSWORD }, 'Save');
  await expect(button(account, 'Change password')).toBeVisible();
  await expect(button(account, 'Delete account')).toHaveCount(0);

  await button(account, 'Add a device').click();
  const pairing = dialog(laptop, 'Add a device');
  await expect(pairing).toContainText('--host 0.0.0.0');
  const code = await pairing.getByText(/^\d{6}$/).textContent();
  const phone = await openDevice(server.url, PHONE);
  await phone.getByRole('button', { name: 'Sign in' }).click();
  await submit(phone, { Name: 'home', Password: 'wrong' }, 'Sign in');
  await expect(phone.getByRole('alert')).toContainText('password is wrong');
  await expectAccessible(phone);
  await submit(phone, { 'Six-digit code': `${code.slice(0, 3)} ${code.slice(3)}` }, 'Use code');
  await expect(inside(card(phone, 'counter')).getByRole('button')).toHaveText('Count 1');
  await closeSettings(phone);
  await expect(button(phone, 'Shop')).toBeInViewport({ ratio: 1 });
  await expect(pairing.getByRole('status').first()).toContainText('Android has joined');
  await button(pairing, 'Done').click();

  await button(account, 'New token').click();
  await submit(dialog(laptop, 'New API token'), { Name: 'Script' }, 'Create token');
  const newToken = dialog(laptop, 'Your new token');
  const example = await newToken.getByRole('group', { name: 'Example' }).getByRole('code').textContent();
  const [, token] = example.match(
    /^curl -X PUT -H "Authorization: Bearer (\S+)" -d '42' http:\S+\/api\/v1\/data\//,
  );
  // A page on plain http, which is how a phone often reaches the server, has no clipboard API.
  await laptop.context().grantPermissions(['clipboard-read']);
  const clipboard = await laptop.evaluateHandle(() => navigator.clipboard);
  await laptop.evaluate(() => delete Navigator.prototype.clipboard);
  await button(newToken.getByRole('group', { name: 'Token' }), 'Copy').click();
  expect(await clipboard.evaluate((api) => api.readText())).toBe(token);
  await expectAccessible(laptop);
  await button(newToken, 'Done').click();
  expect((await callApi(server, 'PUT', '/data/counter/n', { token, body: 1 })).ok).toBe(true);
  await button(account, 'Revoke Script').click();
  await button(dialog(laptop, 'Revoke Script?'), 'Revoke').click();
  await expect(account.getByRole('region', { name: 'API tokens' })).toBeFocused();
  expect((await callApi(server, 'GET', '/data/counter/n', { token })).status).toBe(401);

  await account.getByRole('button', { name: /^Rename .*Android/ }).click();
  await submit(dialog(laptop, 'Rename device'), { Name: '<b>Phone' }, 'Rename');
  await button(account, 'Revoke <b>Phone').click();
  await button(dialog(laptop, 'Revoke <b>Phone?'), 'Revoke').click();
  await expect(syncStatus(phone)).toHaveAccessibleName(/Session expired/);
  await expectAccessible(laptop);
  await syncStatus(phone).click();
  await submit(phone, { Password: PASSWORD }, 'Sign in');

  await expect(button(phone, 'Sync now')).toBeVisible();
  await button(phone, 'Sign out').click();
  await button(dialog(phone, 'Sign out?'), 'Sign out').click();
  await expect(button(phone, 'Use code')).toBeVisible();
  await expect(card(phone, 'counter')).toBeAttached();

  await closeSettings(laptop);
  await laptop.route('**/sync', (route) => route.abort());
  await inside(card(laptop, 'counter')).getByRole('button').click();
  await expect(syncStatus(laptop)).toHaveAccessibleName(/Offline. 1 change is waiting/);
  await button(await openSettings(laptop), 'Sign out').click();
  await laptop.getByRole('radio', { name: 'Clear this browser' }).check();
  await button(laptop, 'Sign out and clear').click();
  await expect(dialog(laptop, 'Sign out?')).toContainText('Some changes have not reached the server');
  await expectAccessible(laptop);
  await button(laptop, 'Clear anyway').click();
  await expect(laptop.getByRole('heading', { name: 'Make this desktop yours' })).toBeVisible();
  await expect(syncStatus(laptop)).toHaveCount(0);
});

test('an administrator manages people, and a link to another account uploads nothing unasked', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const owner = await openDevice(server.getSignInLink());
  await expectSignedIn(owner, 'owner');
  const people = await openSettings(owner, 'People');
  await button(people, 'Add a member').click();
  await submit(dialog(owner, 'Add a member'), { Name: 'deputy', Password: PASSWORD }, 'Add');
  await people.getByLabel('Role of deputy').selectOption('Administrator');
  await expect(owner.getByText('deputy is now an administrator.')).toBeVisible();
  async function invite() {
    await button(people, 'Invite someone').click();
    await button(owner, 'Create link').click();
    const link = await owner.getByRole('group', { name: 'Invitation link' }).getByRole('code').textContent();
    await button(owner, 'Done').click();
    return link;
  }
  const revokedLink = await invite();
  await expect(people.getByRole('button', { name: /^Revoke/ })).toBeVisible();
  await expectAccessible(owner);
  await people.getByRole('button', { name: /^Revoke/ }).click();
  await expect(people.getByRole('button', { name: /^Revoke/ })).toHaveCount(0);
  await button(people, 'Remove deputy').click();
  await button(dialog(owner, 'Remove deputy?'), 'Remove').click();
  await expect(people.getByLabel('Role of deputy')).toHaveCount(0);

  const guest = await openDevice(server.url);
  await addWidget(guest, widgetFile('counter', COUNTER));
  const expectNothingUploaded = async () =>
    expect((await (await callApi(server, 'GET', '/account')).json()).storage.usedBytes).toBe(usedBytes);
  const { usedBytes } = (await (await callApi(server, 'GET', '/account')).json()).storage;
  await guest.goto(await createPairingLink(server));
  await expect(dialog(guest, 'Sign in as owner?')).toContainText('will be added to the account owner');
  await expectAccessible(guest);
  await button(guest, 'Cancel').click();
  await expect.poll(() => guest.context().cookies()).toEqual([]);

  await guest.goto(revokedLink);
  await expect(dialog(guest, 'You are not signed in')).toContainText('This invitation has been used');
  await expectAccessible(guest);
  await guest.goto(await invite());
  await expect(guest.getByRole('alert')).toHaveCount(0);
  await submit(guest, { Name: 'guest', Password: PASSWORD }, 'Create account');
  await expectSignedIn(guest, 'guest');

  // While the second question is open, the browser has the owner's cookie and the guest's desktop.
  await guest.goto(await createPairingLink(server));
  await button(dialog(guest, 'Use this sign-in link?'), 'Use the link').click();
  await expect(dialog(guest, 'Sign in as owner?')).toContainText('another account, guest');
  await guest.evaluate(() => window.deskshop.sync().catch(() => undefined));
  await expectNothingUploaded();
  await guest.getByRole('radio', { name: 'Discard it' }).check();
  await expectAccessible(guest);
  await button(guest, 'Discard and sign in').click();
  await expect(guest.getByRole('heading', { name: 'Make this desktop yours' })).toBeVisible();
  await expect(syncStatus(guest)).toHaveAccessibleName('Account: Synced');
  await expect(card(owner, 'counter')).toHaveCount(0);

  const other = await openDevice(server.url);
  await submit(await openSettings(other), { Name: 'guest', Password: PASSWORD }, 'Sign in');
  await expect(card(other, 'counter')).toBeAttached();
  await expect(button(other, 'People')).toHaveCount(0);
  await button(other, 'Delete account').click();
  const deletion = dialog(other, 'Delete your account?');
  await expect(button(deletion, 'Delete account')).toBeDisabled();
  await expectAccessible(other);
  await submit(deletion, { 'Type “guest” to confirm': 'guest' }, 'Delete account');
  await expect(other.getByText('Your account is deleted.')).toBeVisible();
  await expect(card(other, 'counter')).toBeAttached();
  const { users } = await (await callApi(server, 'GET', '/users')).json();
  expect(users.map(({ name }) => name)).toEqual(['owner']);
});

test('OpenID Connect signs in an account that linked it, and accepts an invitation', async ({
  startServer,
  openDevice,
}) => {
  const provider = new OAuth2Server();
  await provider.issuer.keys.generate('RS256');
  await provider.start(0, '127.0.0.1');
  let subject = 'first';
  provider.service.on('beforeTokenSigning', ({ payload }) => {
    Object.assign(payload, { sub: subject, preferred_username: subject });
  });
  try {
    const server = await startServer([], {
      DESKSHOP_OIDC_ISSUER: provider.issuer.url,
      DESKSHOP_OIDC_CLIENT_ID: 'deskshop',
      DESKSHOP_OIDC_NAME: 'Example ID',
    });
    const page = await openDevice(server.url);
    const useProvider = () => page.getByRole('link', { name: 'Continue with Example ID' }).click();
    await openSettings(page);
    await useProvider();
    await expect(dialog(page, 'You are not signed in')).toContainText('No account here is linked');
    await expectAccessible(page);

    await page.goto(server.getSignInLink());
    await expectSignedIn(page, 'owner');
    await (await openSettings(page)).getByRole('link', { name: 'Link account' }).click();
    await expect(page.getByText('Linked. You can sign in with it.')).toBeVisible();
    await button(page, 'Sign out').click();
    await button(dialog(page, 'Sign out?'), 'Sign out').click();
    await useProvider();
    await expectSignedIn(page, 'owner');

    subject = 'second';
    const { url } = await (await callApi(server, 'POST', '/invitations', { body: {} })).json();
    await page.goto(url);
    await expect(dialog(page, 'You are invited')).toContainText('signed in as owner');
    await useProvider();
    await button(dialog(page, 'Sign in as second?'), 'Add and sign in').click();
    await expectSignedIn(page, 'second');
    expect(page.url()).toBe(server.url);
  } finally {
    await provider.stop();
  }
});
