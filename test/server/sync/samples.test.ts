import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { openBackup } from '../../../src/server/database/backup.ts';
import { FEATURES } from '../../../src/server/features.ts';
import { areDefaults } from '../../../src/sync/default-values.ts';
import { fillBrowser, sample } from '../../store/samples.ts';
import { openDevice, readHistory } from '../../sync/devices.ts';
import { createTempDir, startTestServer } from '../harness.ts';

async function startSampleServer() {
  const server = await startTestServer();
  const dir = createTempDir();
  const zip = await JSZip.loadAsync(sample('server-1.zip'));
  writeFileSync(join(dir, 'backup'), await zip.file('deskshop.sqlite').async('uint8array'));
  await openBackup(join(dir, 'backup'), FEATURES, dir, (restoreInto) => restoreInto(server.context.db));
  const { body } = await server.request('POST', '/sessions', {
    body: { name: 'member', password: 'sample password' },
  });
  server.clock.time = Date.parse((await server.request('GET', '/conflicts', body)).body.entries[0].savedAt);
  return { server, user: { ...body.user, token: body.token } };
}

test("opens the server's database in version 1, with its accounts, data, bundles, history and offers", async () => {
  const { server, user } = await startSampleServer();
  const read = async (path) => (await server.request('GET', path, user)).body;
  expect(await read('/data/note/text')).toBe('Meet at 12');
  expect((await readHistory(server, user)).map(({ kind, texts }) => [kind, ...texts]).sort()).toEqual([
    ['conflict', '"Meet at 11"'],
    ['state', '"Meet at 11"'],
  ]);
  expect((await read('/offers/registry.json')).bundles).toMatchObject([{ slug: 'rota' }]);
  expect((await read('/starting-desktop')).desktop.pages).toEqual([
    { name: 'Team', cards: [{ slug: 'rota' }] },
  ]);
  const device = await openDevice(server, 'new');
  await device.signIn(user);
  expect(device.installed.value.map(({ manifest }) => manifest.slug)).toEqual(['clock', 'note']);
});

test("opens a browser's sync rows in version 1, and finishes what it was sending and installing", async () => {
  const { server, user } = await startSampleServer();
  await fillBrowser('sync-1.json');
  const laptop = Object.assign(await openDevice(server, 'laptop', ''), { token: user.token });
  await laptop.sync();
  const read = async (key) => (await server.request('GET', `/data/note/${key}`, user)).body;
  expect([await read('text'), await read('colour')]).toEqual(['Meet at 12\nin flight', 'green']);
  expect(laptop.find('clock')).toBeDefined();
  expect(await areDefaults(laptop.database, laptop.listCardIds()[0], [['text', '"Welcome"']])).toBe(true);
});
