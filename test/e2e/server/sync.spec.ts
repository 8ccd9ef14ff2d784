import { addWidget, card, expect, getSandboxFrame, open, reload, serve, widgetFile } from '../harness.ts';
import { enter, installWidget } from '../widgets/collection.ts';
import { button, callApi, openSettings, syncStatus, test } from './account-helpers.ts';
import { comeBack, PHONE, pair, running, settle } from './sync-helpers.ts';

/** Like many widgets for other hosts, it reads once, keeps everything in one value, and saves at mount and teardown. */
const FOREIGN_NOTE = `
  const state = ctx.storage.get('state') ?? { text: 'Welcome', colour: 'yellow' };
  const save = () => ctx.storage.set('state', state);
  const editor = container.appendChild(document.createElement('textarea'));
  editor.value = state.text;
  editor.oninput = () => { state.text = editor.value; save(); };
  save();
  return save;`;

const TICKER = `
  const state = ctx.storage.get('state') ?? { seconds: 0 };
  window.run = Math.random();
  const timer = setInterval(() => {
    ctx.storage.set('state', Object.assign(state, { seconds: state.seconds + 1, run: window.run }));
    container.textContent = window.ticks = (window.ticks ?? 0) + 1;
  }, 500);
  return () => clearInterval(timer);`;

async function openPair(server, openDevice, setUp) {
  const laptop = await openDevice(server.url);
  await setUp(laptop);
  await pair(server, laptop);
  const phone = await openDevice(server.url, PHONE);
  await pair(server, phone);
  return [laptop, phone];
}

const listStoredKeys = (page) =>
  page.evaluate(async () => {
    const readResult = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const database = await readResult(indexedDB.open('deskshop'));
    const keys = await readResult(database.transaction('records').objectStore('records').getAllKeys());
    database.close();
    return keys;
  });

const readJson = async (server, path) => (await callApi(server, 'GET', path)).json();

test('a laptop and a phone with data of their own end with everything, and keep every offline edit', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const laptop = await openDevice(server.url);
  await (await installWidget(laptop, 'sticky-note')).getByLabel('Note').fill('Shopping\nmilk');
  const firstList = await installWidget(laptop, 'todo');
  for (const text of ['Pay rent', 'Call the bank']) await enter(firstList.getByLabel('New to-do'), text);
  await expect(firstList.locator('.text')).toHaveCount(2);
  await laptop.goto('about:blank');
  await open(laptop, server.getSignInLink());
  await settle(laptop);

  // Each device may know the server by another name.
  const phone = await openDevice(server.url.replace('127.0.0.1', 'localhost'), PHONE);
  await (await installWidget(phone, 'sticky-note')).getByLabel('Note').fill('From the phone');
  await installWidget(phone, 'todo');
  await installWidget(phone, 'calculator');
  await pair(server, phone);
  const devices = [laptop, phone];
  const note = async (page, suffix = '') => (await running(page, `sticky-note${suffix}`)).getByLabel('Note');
  for (const page of devices) {
    await expect(await note(page)).toHaveValue('Shopping\nmilk');
    await expect(await note(page, '#2')).toHaveValue('From the phone');
    await expect((await running(page, 'todo')).locator('.text')).toHaveCount(2);
    await running(page, 'calculator');
    await expect(page.locator('[data-widget-id]')).toHaveCount(4);
  }

  for (const page of devices) await page.context().setOffline(true);
  await (await note(laptop)).fill('Shopping for Friday\nmilk\neggs');
  await (await note(phone)).fill('Shopping\noat milk\nbread');
  const [laptopList, phoneList] = await Promise.all(devices.map((page) => running(page, 'todo')));
  await enter(laptopList.getByLabel('New to-do'), 'From the laptop');
  await laptopList.getByRole('checkbox', { name: /Pay rent/ }).check();
  await enter(phoneList.getByLabel('New to-do'), 'From the phone');
  await phoneList.getByRole('checkbox', { name: /Call the bank/ }).check();
  for (const page of devices) await expect(syncStatus(page)).toHaveAccessibleName(/Offline.*\d changes/);
  // The queue is stored, so it outlives the page.
  await phone.goto('about:blank');
  await laptop.context().setOffline(false);
  await expect(syncStatus(laptop)).toHaveAttribute('data-sync', 'synced');
  await phone.context().setOffline(false);
  await phone.goBack();

  for (const page of devices) {
    await expect(await note(page)).toHaveValue('Shopping for Friday\noat milk\nbread\neggs');
    const list = await running(page, 'todo');
    await expect(list.getByRole('checkbox', { checked: true })).toHaveCount(2);
    for (const text of ['From the laptop', 'From the phone'])
      await expect(list.getByText(text)).toBeVisible();
  }
  expect(await readJson(server, '/conflicts')).toEqual({ entries: [] });
});

test('a widget that reads only at mount follows, and neither its defaults nor its old state overwrite anything', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const file = await widgetFile('foreign', FOREIGN_NOTE);
  const editor = async (page) => (await running(page, 'foreign')).locator('textarea');
  const laptop = await openDevice(server.url);
  await (await addWidget(laptop, file)).locator('textarea').fill('one');
  await pair(server, laptop);
  const phone = await openDevice(server.url, PHONE);
  await addWidget(phone, file);
  // What the widget saved by itself is recorded a moment after it has mounted.
  await expect.poll(() => listStoredKeys(phone)).toContainEqual(expect.stringMatching(/^defaults\//));
  await reload(phone);
  await running(phone, 'foreign');
  await pair(server, phone);
  await expect(await editor(phone)).toHaveValue('one');
  await expect(phone.locator('[data-widget-id]')).toHaveCount(1);

  // A frame that is not in use restarts by itself.
  await (await editor(laptop)).fill('one\ntwo');
  await expect(await editor(phone)).toHaveValue('one\ntwo');

  // The laptop's frame is in use, and its next write is made on the old text.
  await (await editor(phone)).fill('zero\none\ntwo');
  await (await editor(laptop)).press('End');
  await settle(phone, laptop);
  await (await editor(laptop)).fill('one\ntwo\nthree');
  await expect
    .poll(() => readJson(server, '/data/foreign/state'))
    .toMatchObject({ text: 'zero\none\ntwo\nthree' });
  await settle(laptop, phone);
  for (const page of [laptop, phone]) {
    await comeBack(page);
    await expect(await editor(page)).toHaveValue('zero\none\ntwo\nthree');
  }
  expect(await readJson(server, '/conflicts')).toEqual({ entries: [] });
});

test("a frame's localStorage and files are merged against what it has read, and a file that it has not read can be removed", async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const body = 'Object.assign(window, { ctx }); ctx.storage.onChange(() => {});';
  const file = widgetFile('pages', body, { manifest: { permissions: ['files'] } });
  const devices = await openPair(server, openDevice, (page) => addWidget(page, file));
  for (const page of devices) await running(page, 'pages');
  const [laptop, phone] = await Promise.all(devices.map((page) => getSandboxFrame(card(page, 'pages'))));
  // A hidden page restarts no frame, so these keep what they have read.
  for (const page of devices)
    await page.evaluate(() => Object.defineProperty(document, 'hidden', { value: true }));
  const save = (frame, text) =>
    frame.evaluate((line) => {
      localStorage.list = JSON.stringify([line]);
      return ctx.files.write('note.txt', line);
    }, text);
  await laptop.evaluate(() => ctx.files.list());
  await save(phone, 'from the phone');
  await phone.evaluate(() => ctx.files.write('other.txt', 'x'));
  await settle(...devices);
  await save(laptop, 'from the laptop');
  await laptop.evaluate(() => ctx.files.remove('other.txt'));
  await settle(...devices);
  const read = async () => [
    JSON.parse(localStorage.list),
    await ctx.files.read('note.txt'),
    await ctx.files.list(),
  ];
  await expect
    .poll(() => phone.evaluate(read))
    .toEqual([['from the phone', 'from the laptop'], 'from the phone\nfrom the laptop', ['note.txt']]);
  await save(phone, 'only this');
  await settle(...devices.toReversed());
  await expect.poll(() => laptop.evaluate(read)).toEqual([['only this'], 'only this', ['note.txt']]);
});

test('two devices that show a widget which keeps writing do not restart each other, flood the history or nag', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const devices = await openPair(server, openDevice, (page) => addWidget(page, widgetFile('ticker', TICKER)));
  await Promise.all(
    devices.map(async (page) => {
      await running(page, 'ticker');
      const frame = await getSandboxFrame(card(page, 'ticker'));
      // This fails if the frame is replaced meanwhile.
      await frame.waitForFunction(() => window.ticks >= 16);
    }),
  );
  expect(await readJson(server, '/conflicts')).toEqual({ entries: [] });
  expect((await readJson(server, '/history')).entries.length).toBeLessThanOrEqual(2);
  for (const page of devices) await expect(syncStatus(page)).toHaveAttribute('data-sync', 'synced');
});

test("a script's value shows live in every tab, and a job and a notification come once for the account", async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const gauge = widgetFile(
    'gauge',
    `Object.assign(window, { ctx });
     ctx.storage.onChange(() => { container.textContent = 'Value ' + ctx.storage.get('value'); });`,
    { manifest: { permissions: ['queue', 'notifications'] } },
  );
  const devices = await openPair(server, openDevice, (page) => addWidget(page, gauge));
  const tab = await devices[0].context().newPage();
  await tab.goto(server.url);
  for (const page of [...devices, tab]) await running(page, 'gauge');
  await callApi(server, 'PUT', '/data/gauge/value', { body: 42 });
  for (const page of [...devices, tab])
    await expect((await running(page, 'gauge')).getByText('Value 42')).toBeVisible();
  await tab.close();

  const frames = await Promise.all(devices.map((page) => getSandboxFrame(card(page, 'gauge'))));
  const onBoth = (script) => Promise.all(frames.map((frame) => frame.evaluate(script)));
  await onBoth(() => ctx.queue.enqueue('mail', 'same key', { key: 'once' }));
  await frames[0].evaluate(() => ctx.queue.enqueue('mail', 'no key'));
  await settle(...devices);
  const delivered = await onBoth(async () => {
    const messages = await ctx.queue.consume('mail');
    for (const { id } of messages) await ctx.queue.ack(id);
    return messages.map(({ payload }) => payload);
  });
  expect(delivered.flat().sort()).toEqual(['no key', 'same key']);
  await settle(...devices);
  expect((await onBoth(() => ctx.queue.consume('mail'))).flat()).toEqual([]);

  await onBoth(() => ctx.notify({ title: 'Time for tea' }));
  const counts = () => Promise.all(devices.map((page) => page.getByText('Time for tea').count()));
  await expect.poll(async () => (await counts()).sort()).toEqual([0, 1]);
});

test('a static site says that it has no server, and asks none', async ({ page }) => {
  const site = await serve(['serve', '--static']);
  const urls = [];
  page.on('request', (request) => urls.push(request.url()));
  await open(page, site.url);
  await (await addWidget(page, widgetFile('foreign', FOREIGN_NOTE))).locator('textarea').fill('one');
  const codes = await page.evaluate(() =>
    Promise.all(
      [window.deskshop.sync(), window.deskshop.pair('123456')].map((call) => call.catch(({ code }) => code)),
    ),
  );
  await site.stop();
  expect(codes).toEqual(['not_available', 'not_available']);
  expect(urls.filter((url) => /\/api\/|default-values|sync-indicator/.test(url))).toEqual([]);
});

test('signing out and clearing first sends what a widget in another tab saves as it stops', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const page = await openDevice(server.url);
  const draft = `const editor = container.appendChild(document.createElement('textarea'));
    return () => editor.value && ctx.storage.set('text', editor.value);`;
  await addWidget(page, widgetFile('draft', draft));
  await pair(server, page);
  const tab = await page.context().newPage();
  await open(tab, server.url);
  await (await running(tab, 'draft')).locator('textarea').fill('unsaved');
  await page.bringToFront();
  await button(await openSettings(page), 'Sign out').click();
  await page.getByRole('radio', { name: 'Clear this browser' }).check();
  await button(page, 'Sign out and clear').click();
  for (const each of [page, tab])
    await expect(each.getByRole('heading', { name: 'Make this desktop yours' })).toBeVisible();
  expect(await readJson(server, '/data/draft/text')).toBe('unsaved');
});
