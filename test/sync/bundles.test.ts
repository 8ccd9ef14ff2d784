import { expect, test } from 'vitest';
import { syncAll } from '../../src/sync/rounds.ts';
import { createBundleFile } from '../store/browser.ts';
import { readHistory, settle, startPair } from './devices.ts';

const NETWORK = { network: ['https://example.com'], permissions: ['notifications'] };

test('a bundle arrives with its files and grants and no prompt, but without page access', async () => {
  const { laptop, phone } = await startPair();
  await laptop.addWidget('weather', NETWORK, { 'icon.bin': 'bytes' });
  await laptop.setPermission('weather', 'page', true);
  await settle(laptop, phone);
  const [sent, arrived] = [laptop.find('weather'), phone.find('weather')];
  expect(arrived).toMatchObject({ manifest: sent.manifest, hash: sent.hash, publisher: 'upload' });
  expect(arrived.grants).toEqual(sent.grants.filter((grant) => grant !== 'page'));
  expect(arrived.grants).toHaveLength(2);
  expect(laptop.find('weather').grants).toContain('page');
  expect((await phone.readFiles(arrived)).index.map(([path]) => path)).toContain('icon.bin');
  expect(phone.consent).not.toHaveBeenCalled();
});

test('granting on one device and revoking on another both hold, and download nothing', async () => {
  const { laptop, phone } = await startPair();
  await laptop.addWidget('weather', { permissions: ['notifications'] });
  await settle(laptop, phone);
  phone.requests.length = 0;
  await laptop.setPermission('weather', 'files', true);
  await phone.setPermission('weather', 'notifications', false);
  await settle(laptop, phone);
  for (const device of [laptop, phone]) expect(device.find('weather').grants).toEqual(['files']);
  expect(phone.requests.join()).not.toContain('/files/');
});

test("an update follows while the bundle is stopped, and names the server's own catalog as this device knows it", async () => {
  const { laptop, phone } = await startPair();
  const catalog = 'http://laptop.test/catalog/v1/registry.json';
  for (const version of ['1.0.0', '1.1.0']) {
    await laptop.install(await createBundleFile('clock', { version }), { catalog });
    await settle(laptop, phone);
  }
  expect(phone.find('clock')).toMatchObject({
    manifest: { version: '1.1.0' },
    catalog: 'http://phone.test/catalog/v1/registry.json',
    previous: { manifest: { version: '1.0.0' } },
  });
  expect(phone.context.whileStopped).toHaveBeenCalledWith('clock', expect.any(Function));
  expect(phone.checkForUpdates).toHaveBeenCalled();

  await laptop.rollBack('clock');
  await settle(laptop, phone);
  expect(phone.find('clock')).toMatchObject({ manifest: { version: '1.0.0' }, rolledBackFrom: '1.1.0' });
  expect(phone.find('clock').previous).toBeUndefined();
});

test('a catalog that the user added follows its bundle, with its key', async () => {
  const { laptop, phone } = await startPair();
  const catalog = 'https://catalog.test/registry.json';
  await laptop.install(await createBundleFile('clock'), { catalog, publicKey: 'KEY' });
  await settle(laptop, phone);
  expect(await phone.database.get(`catalog/${catalog}`)).toMatchObject({ added: true, publicKey: 'KEY' });
});

test.each([false, true])(
  'an uninstall follows, and deletes data only if it did so there: %s',
  async (deleteData) => {
    const { laptop, phone, card } = await startPair();
    await laptop.write('note', card, 'text', 'hello');
    await phone.write('note', `secrets/v1/${card}`, 'token', 'abc');
    await settle(laptop, phone);
    await laptop.uninstall('note', { deleteData });
    await settle(laptop, phone);
    expect(phone.find('note')).toBeUndefined();
    expect(phone.listCardIds()).toEqual([]);
    expect(await phone.read('note', card)).toEqual(deleteData ? {} : { text: 'hello' });
    expect(await phone.read('note', `secrets/v1/${card}`)).toEqual(deleteData ? {} : { token: 'abc' });
  },
);

test("different code under the same slug does not get this browser's secrets", async () => {
  const { laptop, phone, card } = await startPair();
  await phone.write('note', `secrets/v1/${card}`, 'token', 'abc');
  await laptop.install(await createBundleFile('note', {}, { 'widget.js': '// other code' }));
  await settle(laptop, phone);
  expect(phone.find('note').hash).toBe(laptop.find('note').hash);
  expect(await phone.read('note', `secrets/v1/${card}`)).toEqual({});
});

test('files that do not match their hash are not installed, and the install is not undone elsewhere', async () => {
  const { server, user, laptop, phone } = await startPair();
  await laptop.addWidget('clock');
  await laptop.sync();
  const other = await createBundleFile('clock', {}, { 'widget.js': '// other code' });
  await server.request('PUT', `/streams/${user.id}/files/${laptop.find('clock').hash}`, {
    token: user.token,
    rawBody: new Uint8Array(await other.arrayBuffer()),
  });
  await expect(phone.sync()).rejects.toMatchObject({ code: 'sha256_mismatch' });
  expect(phone.find('clock')).toBeUndefined();
  phone.requests.length = 0;
  await expect(syncAll(phone.context)).rejects.toMatchObject({ code: 'sha256_mismatch' });
  expect(phone.requests.join()).not.toContain('/files/');

  await laptop.sync();
  await laptop.uninstall('clock');
  await laptop.sync();
  await laptop.addWidget('clock');
  await settle(laptop, phone);
  expect(phone.find('clock').hash).toBe(laptop.find('clock').hash);
});

test('a bundle that does not fit the quota is not uploaded again with each edit', async () => {
  const { laptop, phone, card } = await startPair({ quotaBytes: 30_000 });
  const noise = Buffer.from(crypto.getRandomValues(new Uint8Array(60_000))).toString('base64');
  await laptop.addWidget('large', {}, { 'noise.txt': noise });
  await expect(laptop.sync()).rejects.toMatchObject({ code: 'quota_exceeded' });
  laptop.requests.length = 0;
  await laptop.write('note', card, 'text', 'hello');
  await expect(syncAll(laptop.context)).rejects.toThrow('large could not be sent');
  expect(laptop.requests.join()).not.toContain('/files/');
  await phone.sync();
  expect(await phone.read('note', card)).toEqual({ text: 'hello' });
});

test("of two bundles that were installed under one slug at once, the winner does not run on the other's data", async () => {
  const { laptop, phone } = await startPair();
  await laptop.addWidget('diary', NETWORK, { 'widget.js': '// other code' });
  const card = await phone.addWidget('diary');
  await phone.write('diary', card, 'text', 'private');
  await settle(laptop, phone);
  expect(phone.find('diary').hash).toBe(laptop.find('diary').hash);
  expect(laptop.layout.cards.value.filter(({ paused }) => paused)).toMatchObject([{ id: card }]);
  expect(phone.toast.mock.calls.join()).toContain('paused');
});

test.each([
  ['laptop', 'phone'],
  ['phone', 'laptop'],
])(
  'an edit to a widget that is deleted with its data elsewhere becomes a conflict, if the %s syncs first',
  async (...order) => {
    const { server, user, card, ...devices } = await startPair();
    const { laptop, phone } = devices;
    await laptop.write('note', card, 'text', 'old');
    await settle(laptop, phone);
    await phone.write('note', card, 'text', 'written on the train');
    await laptop.uninstall('note', { deleteData: true });
    await settle(...order.map((name) => devices[name]));
    for (const device of [laptop, phone]) expect(await device.read('note', card)).toEqual({});
    expect(await readHistory(server, user, '/conflicts')).toMatchObject([
      { texts: ['"written on the train"'] },
    ]);
  },
);
