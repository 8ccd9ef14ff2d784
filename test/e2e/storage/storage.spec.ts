import { generateKeys } from '../../../src/catalog/signature.ts';
import { startPublisher } from '../../catalog/publisher.ts';
import {
  addWidget,
  COUNTER,
  card,
  expect,
  getSandboxFrame,
  inside,
  install,
  open,
  ready,
  reload,
  test,
  widgetFile,
} from '../harness.ts';

/** A note that also saves in its teardown, and exposes its `ctx` to the test. */
const NOTE = `
  window.ctx = ctx;
  window.listFiles = () => ctx.files.list();
  const note = container.appendChild(document.createElement('textarea'));
  note.value = ctx.storage.get('text') ?? '';
  note.oninput = () => ctx.storage.set('text', note.value);
  ctx.storage.onChange(() => { note.value = ctx.storage.get('text') ?? ''; });
  return () => void ctx.storage.set('text', note.value);`;

const note = (page, nth = 0) => inside(card(page, 'note', nth)).getByRole('textbox');

async function inNote(page, work, argument?) {
  await expect(note(page)).toBeVisible();
  return (await getSandboxFrame(card(page, 'note'))).evaluate(work, argument);
}

/** Makes the widget write, and reloads the page as soon as the widget reports that it has. */
async function writeThenReload(page, values) {
  await page.evaluate(() =>
    addEventListener('message', ({ data }) => data === 'written' && location.reload()),
  );
  const loaded = page.waitForEvent('load');
  await inNote(
    page,
    (pairs) => {
      setTimeout(() => {
        for (const [key, length] of pairs) window.ctx.storage.set(key, 'x'.repeat(length));
        queueMicrotask(() => top.postMessage('written', '*'));
      });
    },
    values,
  );
  await loaded;
  await ready(page);
}

const lengths = (page) =>
  inNote(page, () => window.ctx.storage.keys().map((key) => [key, window.ctx.storage.get(key).length]));

test('200 of 200 writes survive a reload straight after them, as does one too big for the journal', async ({
  desktop,
}) => {
  desktop.on('dialog', (dialog) => dialog.accept());
  await addWidget(desktop, widgetFile('note', NOTE));
  const written = [];
  for (let round = 0; round < 5; round++) {
    const values = Array.from({ length: 40 }, (_, n) => [`key ${round} ${n}`, n]);
    written.push(...values);
    await writeThenReload(desktop, values);
  }
  expect((await lengths(desktop)).sort()).toEqual(written.sort());
  await writeThenReload(desktop, [['big', 6_000_000]]);
  expect(await lengths(desktop)).toContainEqual(['big', 6_000_000]);

  expect(await inNote(desktop, () => window.ctx.storage.set('big', 'x'.repeat(11_000_000)))).toBe(false);
  await expect(desktop.getByRole('alert')).toContainText(/full/);
  await reload(desktop);
  expect(await lengths(desktop)).toContainEqual(['big', 6_000_000]);
});

test('two tabs agree on installs, layout and data, and a removed card comes back whole', async ({
  desktop: left,
  context,
  site,
}) => {
  const right = await context.newPage();
  await open(right, site);
  await addWidget(left, widgetFile('note', NOTE));
  await note(left).fill('From the left');
  await expect(note(right)).toHaveValue('From the left');
  await Promise.all(
    [left, right].map((page, n) => inNote(page, (key) => window.ctx.storage.set(key, 'x'), `tab ${n}`)),
  );
  await reload(left);
  for (const page of [left, right]) {
    await expect
      .poll(async () => (await lengths(page)).map(([key]) => key).sort())
      .toEqual(['tab 0', 'tab 1', 'text']);
  }

  await card(right, 'note').hover();
  await card(right, 'note').locator('[aria-haspopup="menu"]').click();
  await right.getByRole('menuitem', { name: 'Remove' }).click();
  await right.getByRole('button', { name: 'Undo' }).hover();
  await expect(card(left, 'note')).toHaveCount(0);
  await right.getByRole('button', { name: 'Undo' }).click();
  await expect(note(left)).toHaveValue('From the left');

  await right.evaluate(() => window.deskshop.uninstall('note', { deleteData: true }));
  await expect.poll(() => left.evaluate(() => window.deskshop.list())).toEqual([]);
  await expect(left.locator('iframe')).toHaveCount(0);
  await addWidget(left, widgetFile('note', NOTE));
  await expect(note(right)).toHaveValue('');
});

test('a backup restores in another browser, with the permissions that its consent lists', async ({
  desktop,
  browser,
  site,
}) => {
  const file = await widgetFile('note', NOTE, { manifest: { permissions: ['files'] } });
  await addWidget(desktop, file);
  await note(desktop).fill('First');
  const publisher = await startPublisher();
  const { publicKey, secretKey } = generateKeys();
  publisher.publish({ name: 'Ours', public_key: publicKey }, secretKey);
  await openBackup(desktop);
  await goTo(desktop, 'Catalogs');
  await desktop.getByLabel('Catalog address').fill(publisher.folder);
  await desktop.getByRole('button', { name: 'Add catalog' }).click();
  await expect(desktop.getByRole('heading', { name: 'Ours' })).toBeVisible();
  await goTo(desktop, 'Backup');
  const download = desktop.waitForEvent('download');
  await desktop.getByRole('button', { name: 'Download backup' }).click();
  const backup = await (await download).path();

  const other = await browser.newPage();
  await open(other, site);
  await openBackup(other);
  const chooser = other.waitForEvent('filechooser');
  await other.getByRole('button', { name: 'Restore backup' }).click();
  await (await chooser).setFiles(backup);
  const consent = other.getByRole('dialog', { name: 'Restore this backup?' });
  for (const text of ['note', publisher.url, publicKey]) await expect(consent).toContainText(text);
  expect(await other.evaluate(() => window.deskshop.list())).toEqual([]);
  await other.getByRole('button', { name: 'Allow and install' }).click();
  await expect(other.getByText(/^Restored /)).toBeVisible();
  await goTo(other, 'Catalogs');
  await expect(other.getByRole('heading', { name: 'Ours' })).toBeVisible();
  publisher.stop();
  await open(other, site);
  await expect(note(other)).toHaveValue('First');
  expect(await inNote(other, () => window.listFiles().catch(({ code }) => code))).toEqual([]);
  await other.close();
});

test('a restore stops no widget until the user agrees, and the widget’s teardown does not undo it', async ({
  desktop,
}) => {
  await addWidget(desktop, widgetFile('note', NOTE));
  await note(desktop).fill('First');
  await openBackup(desktop);
  const download = desktop.waitForEvent('download');
  await desktop.getByRole('button', { name: 'Download backup' }).click();
  const backup = await (await download).path();
  await inNote(desktop, () => {
    window.undisturbed = true;
    document.querySelector('textarea').value = 'Second';
  });

  const chooser = desktop.waitForEvent('filechooser');
  await desktop.getByRole('button', { name: 'Restore backup' }).click();
  await (await chooser).setFiles(backup);
  await expect(desktop.getByRole('dialog', { name: 'Restore this backup?' })).toBeVisible();
  expect(await (await getSandboxFrame(card(desktop, 'note'))).evaluate(() => window.undisturbed)).toBe(true);
  await desktop.getByRole('button', { name: 'Restore', exact: true }).click();
  await expect(desktop.getByText(/^Restored /)).toBeVisible();
  await reload(desktop);
  await expect(note(desktop)).toHaveValue('First');
});

async function openBackup(page) {
  await page.getByRole('button', { name: 'Shop', exact: true }).click();
  await goTo(page, 'Backup');
}

const goTo = (page, name) => page.getByRole('navigation').getByRole('button', { name }).click();

test('a full disk rejects a replacement and keeps the old version, and a deleted database reopens', async ({
  page,
  context,
  site,
}) => {
  const browser = await context.newCDPSession(page);
  await browser.send('Storage.overrideQuotaForOrigin', {
    origin: new URL(site).origin,
    quotaSize: 2_000_000,
  });
  await page.addInitScript(() => {
    navigator.storage.persist = async () => Object.assign(window, { askedToPersist: true });
  });
  await open(page, site);
  await (await addWidget(page, widgetFile('counter', COUNTER))).getByText('Count 0').click();
  expect(await page.evaluate(() => window.askedToPersist)).toBe(true);
  const heavy = await widgetFile('counter', '', { files: { 'ballast.txt': 'x'.repeat(4_000_000) } });
  await expect(install(page, heavy)).rejects.toMatchObject({ code: 'quota_exceeded' });
  await reload(page);
  await expect(inside(card(page, 'counter')).getByText('Count 1')).toBeVisible();

  await page.evaluate(
    () => new Promise((onsuccess) => Object.assign(indexedDB.deleteDatabase('deskshop'), { onsuccess })),
  );
  await addWidget(page, widgetFile('note', NOTE));
  await note(page).fill('Written afterwards');
  await reload(page);
  await expect(note(page)).toHaveValue('Written afterwards');
});

test('with no storage and no workers the desktop runs, and says that nothing will be kept', async ({
  page,
  site,
}) => {
  await page.addInitScript(() => {
    if (window !== top) return;
    for (const name of ['indexedDB', 'localStorage', 'sessionStorage', 'Worker']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Denied', 'SecurityError');
        },
      });
    }
  });
  await open(page, site);
  await expect(page.getByRole('alert')).toContainText('nothing will be kept');
  const counter = await addWidget(page, widgetFile('counter', COUNTER));
  await counter.getByText('Count 0').click();
  await expect(counter.getByText('Count 1')).toBeVisible();
});
