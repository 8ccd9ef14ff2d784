import {
  addWidget,
  COUNTER,
  card,
  expect,
  expectAccessible,
  inside,
  install,
  serve,
  widgetFile,
} from '../harness.ts';
import {
  button,
  callApi,
  closeSettings,
  dialog,
  expectSignedIn,
  openSettings,
  PASSWORD,
  test,
} from './account-helpers.ts';

const ICON = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>';
const rota = (version) =>
  widgetFile('rota', "container.textContent = 'On call';", {
    manifest: { name: '<b>Rota</b>', version, icon: 'icon.svg' },
    files: { 'icon.svg': ICON },
  });
const counter = (page) => inside(card(page, 'counter')).getByRole('button');

test('a member gets what an administrator offers, and takes it to a static site', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const admin = await openDevice(server.getSignInLink());
  await expectSignedIn(admin, 'owner');
  await addWidget(admin, widgetFile('counter', COUNTER));
  await counter(admin).click();
  await counter(admin).click();
  await install(admin, await rota('1.0.0'));
  const offers = await openSettings(admin, 'Offers');
  await offers.getByRole('switch', { name: 'Offer <b>Rota</b>' }).click();
  await expect(offers).toContainText('1.0.0 is offered');
  await install(admin, await rota('1.1.0'));
  await button(offers, 'Update the offer of <b>Rota</b>').click();
  await expect(offers).toContainText('1.1.0 is offered');
  await button(offers, 'Use my desktop').click();
  await button(admin, 'Save').click();
  await expect(offers).toContainText('Part of the starting desktop');
  await expectAccessible(admin);

  const body = { name: 'max', password: PASSWORD };
  await callApi(server, 'POST', '/users', { body });
  const { token } = await (await callApi(server, 'POST', '/sessions', { body })).json();
  const { code } = await (await callApi(server, 'GET', '/pair/refresh', { token })).json();
  const member = await openDevice(`${server.url}#pair=${code}`);
  await button(member, 'Use this desktop').click();
  await button(member, 'Allow and install').click();
  await expect(counter(member)).toHaveText(/\b0$/);
  await counter(member).click();

  await button(member.getByRole('banner'), 'Shop').click();
  const shelf = member.getByRole('region', { name: 'From your administrator' });
  const tile = shelf.getByRole('listitem').filter({ hasText: '<b>Rota</b>' });
  await expect(tile.locator('img').first()).not.toHaveJSProperty('naturalWidth', 0);
  await tile.getByRole('button', { name: /^Install/ }).click();
  await expect(button(member, 'Add to desktop')).toBeVisible();
  await button(dialog(member, 'Shop'), 'Close').click();

  const account = await openSettings(member);
  const [download] = await Promise.all([
    member.waitForEvent('download'),
    button(account, 'Download').click(),
  ]);
  await button(account, 'Sign out').click();
  await button(member.getByRole('dialog', { name: /^Sign out/ }), 'Sign out').click();
  await expect(account).toContainText('Sign in to have');
  await closeSettings(member);
  const apiRequests = [];
  member.on('request', (request) => request.url().includes('/api/') && apiRequests.push(request.url()));
  await button(member.getByRole('banner'), 'Shop').click();
  await button(member, 'Discover').click();
  await expect(member.getByRole('region', { name: 'Widgets' })).toBeVisible();
  await expect(shelf).toHaveCount(0);
  expect(apiRequests).toEqual([]);

  const site = await serve(['serve', '--static']);
  try {
    const visitor = await openDevice(site.url);
    const backup = await openSettings(visitor, 'Backup');
    await backup.locator('input[type=file]').setInputFiles(await download.path());
    await button(visitor, 'Allow and install').click();
    await expect(visitor.getByText('Restored 2 installed items')).toBeVisible();
    await expect(counter(visitor)).toHaveText(/\b1$/);
  } finally {
    await site.stop();
  }
});
