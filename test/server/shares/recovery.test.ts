import { join } from 'node:path';
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { openBackup, writeBackup } from '../../../src/server/database/backup.ts';
import { FEATURES } from '../../../src/server/features.ts';
import { listSharedCards } from '../../../src/store/share-markers.ts';
import { openTab } from '../../store/browser.ts';
import { fillBrowser, sample } from '../../store/samples.ts';
import { createTempDir, startTestServer } from '../harness.ts';
import { restoreSample } from '../samples.ts';
import { share, startFamily, startWithCard } from './family.ts';

const restore = ({ context }, dir) =>
  openBackup(join(dir, 'backup'), FEATURES, dir, (restoreInto) => restoreInto(context.db));

async function backUp({ context }) {
  const dir = createTempDir();
  await writeBackup(context.db, FEATURES, join(dir, 'backup'));
  return dir;
}

test('after the server is restored, the latest items are back, and someone who was removed since stays out', async () => {
  const { server, id, ann, ben, cat, settleAll } = await startFamily();
  const dir = await backUp(server);
  await ann.call('DELETE', `/shares/${id}/members/${cat.id}`);
  await ben.write('items', ['milk', 'tea']);
  await settleAll();
  await restore(server, dir);
  await cat.sync();
  await ann.write('items', ['milk', 'tea', 'eggs']);
  await settleAll();
  for (const person of [ann, ben]) expect(await person.read()).toEqual({ items: ['milk', 'tea', 'eggs'] });
  expect([await cat.read(), (await cat.list()).shares]).toEqual([{ items: ['milk'] }, []]);
});

test('a share that a restored server has never had leaves everyone a private card', async () => {
  const { server, ann, ben } = await startWithCard();
  const dir = await backUp(server);
  await share(ann, ben);
  await restore(server, dir);
  for (const person of [ann, ben]) {
    await person.sync();
    expect([await person.read(), person.getMarker()]).toEqual([{ items: ['milk'] }, undefined]);
  }
});

test('opens shares in version 1, with an editor, a reader, an invitation and a notice', async () => {
  const server = await startTestServer();
  const zip = await JSZip.loadAsync(sample('shares-1.zip'));
  const tokens = JSON.parse(await zip.file('sample.json').async('string'));
  await restoreSample(server, zip);
  const call = (name, method, path, body?) => server.request(method, path, { token: tokens[name], body });

  const { shares, notices } = (await call('ann', 'GET', '/shares')).body;
  expect(shares[0].members.map(({ person, role, isPending }) => [person.name, role, isPending])).toEqual([
    ['ben', 'edit', false],
    ['cat', 'read', false],
    ['dan', 'edit', true],
  ]);
  expect(notices).toMatchObject([{ text: 'eve declined your shared list.' }]);
  await call('ben', 'PUT', '/data/list/items', ['tea']);
  expect((await call('cat', 'PUT', '/data/list/items', [])).status).toBe(403);
  expect((await call('cat', 'GET', '/data/list/items')).body).toEqual(['tea']);
});

test("opens a shared card's marker in version 2", async () => {
  await fillBrowser('prefs-2-shared.json');
  expect([...listSharedCards((await openTab()).prefs).values()]).toEqual([{ slug: 'list', role: 'read' }]);
});
