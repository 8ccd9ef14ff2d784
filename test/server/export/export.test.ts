import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { get } from 'node:http';
import JSZip from 'jszip';
import { expect, onTestFinished, test, vi } from 'vitest';
import { MIB } from '../../../src/bundle/limits.ts';
import { randomId } from '../../../src/common/random-id.ts';
import { readBackup } from '../../../src/installer/backup/format.ts';
import { streamZip } from '../../../src/server/export/zip-stream.ts';
import { openTab, readValues } from '../../store/browser.ts';
import { startTestServer } from '../harness.ts';
import { createZip } from '../offers/bundles.ts';

const CARD = { widgetId: 'odd/note', number: 1, pageId: 'work', order: 1 };
const record = (key, version, value) => ({ key, version, text: JSON.stringify(value) });

async function start(options?) {
  const server = await startTestServer(options);
  async function addAccount(name) {
    const { id, token } = await server.addUser(name);
    async function push(...changes) {
      const body = {
        cursor: null,
        push: {
          id: randomId(),
          changes: changes.map((change) => ({ version: 1, baseRevision: 0, ...change })),
        },
      };
      const { pushed } = (await server.request('POST', `/streams/${id}/sync`, { token, body })).body;
      expect(pushed.rejected).toEqual([]);
      return pushed.revision;
    }
    async function install(slug, fields = {}, rawBody?) {
      const hash = randomBytes(32).toString('hex');
      await server.request('PUT', `/streams/${id}/files/${hash}`, {
        token,
        rawBody: rawBody ?? (await createZip(slug)),
      });
      await push(record(`install/${slug}`, 1, { hash, version: '1.0.0', grants: {}, ...fields }));
    }
    async function download() {
      const reply = await server.request('GET', '/account/export', { token });
      const readFile = async (path) =>
        JSON.parse(await (await JSZip.loadAsync(reply.bytes)).file(path).async('string'));
      return { ...reply, file: new Blob([reply.bytes]), readFile };
    }
    return { id, token, push, install, download };
  }
  return { server, addAccount, account: await addAccount('ada') };
}

test('an export restores in a browser with no server', async () => {
  const { server, account, addAccount } = await start();
  await (await addAccount('max')).push({ key: 'data/note/other/text', text: 'not hers' });
  await account.install('note');
  await account.install('own', { catalog: 'catalog/v1/registry.json', publisher: 'key:own' });
  await account.install('added', { catalog: 'https://example.com/registry.json', publisher: 'key:theirs' });
  await account.push(
    record('card/first', 2, CARD),
    record('page/work', 1, { name: 'Work', order: 0 }),
    record('pref/theme', 2, 'dark'),
    { key: 'data/note/first/a/b\0', text: 'Crème 🍮 \0 \ud800' },
    { key: 'data/note/first/deleted', text: null },
  );

  const { file, headers } = await account.download();
  expect(headers['content-disposition']).toMatch(/^attachment; filename="deskshop-account-[\d-]+\.zip"$/);
  const backup = await readBackup(file);
  expect(backup.catalogs).toEqual([{ url: 'https://example.com/registry.json', publicKey: 'theirs' }]);
  expect(backup.bundles).toContainEqual({ slug: 'own', catalog: `${server.url}catalog/v1/registry.json` });
  expect(backup.data).toHaveLength(1);

  const tab = await openTab();
  expect(await tab.restore(file)).toEqual({ bundles: 3 });
  expect(tab.layout.cards.value).toMatchObject([{ id: 'first', widgetId: 'odd/note', pageId: 'work' }]);
  expect(tab.prefs.get('theme')).toBe('dark');
  expect(await readValues(tab, 'note', 'first')).toEqual({ 'a/b\0': 'Crème 🍮 \0 \ud800' });
});

test('an empty account, and one with more records than are read at a time, export whole', async () => {
  const { account } = await start();
  expect(await readBackup((await account.download()).file)).toMatchObject({ bundles: [], data: [] });
  const keys = Array.from({ length: 1200 }, (_, index) => `key ${index}`);
  for (let start = 0; start < keys.length; start += 400)
    await account.push(
      ...keys.slice(start, start + 400).map((key) => ({ key: `data/note/a/${key}`, text: key })),
    );
  const { data } = await readBackup((await account.download()).file);
  expect(data.map(([, , key]) => key).sort()).toEqual(keys.toSorted());
});

test('it has the profile and the history, and no hash or secret', async () => {
  const { server, account } = await start();
  const { token } = account;
  const created = (await server.request('POST', '/tokens', { token, body: { name: 'Script' } })).body;
  const key = 'data/note/first/text';
  const baseRevision = await account.push({ key, text: 'earlier' });
  server.clock.advance(3_600_000);
  await account.push({
    key,
    baseRevision,
    text: 'now',
    losers: [{ text: 'lost', isRemote: false, notify: true }],
  });

  const { readFile } = await account.download();
  const profile = await readFile('account/profile.json');
  expect(profile).toMatchObject({
    version: 1,
    name: 'ada',
    devices: [{ name: 'Test device' }],
    apiTokens: [{ name: 'Script' }],
  });
  const rows = await server.context.db.selectFrom('tokens').select('hash').execute();
  for (const secret of [token, created.token, ...rows.map(({ hash }) => hash)])
    expect(JSON.stringify(profile)).not.toContain(secret);
  expect(await readFile('account/history.json')).toMatchObject({
    isComplete: true,
    entries: [
      { kind: 'conflict', slug: 'note', values: [{ space: 'first', key: 'text', text: 'lost' }] },
      { kind: 'state', slug: 'note', values: [{ text: 'earlier' }] },
    ],
  });
});

test('what Restore would refuse goes to a file of its own, and the rest restores', async () => {
  const { account } = await start();
  await account.push(
    record('card/first', 2, CARD),
    record('card/invalid', 2, { widgetId: 7 }),
    record('pref/newer', 99, true),
    { key: 'pref/text', version: 2, text: 'not JSON' },
    { key: 'pref/deep', version: 2, text: '['.repeat(5000) + ']'.repeat(5000) },
  );
  for (const name of ['a', 'b'])
    await account.push({ key: `data/note/first/${name}`, text: name.repeat(6 * MIB) });

  const { file, readFile } = await account.download();
  const { entries } = await readFile('account/not-restorable.json');
  expect(entries).toHaveLength(5);
  expect(entries.at(-1)).toMatchObject({ reason: expect.stringContaining('10 MiB') });
  const tab = await openTab();
  await tab.restore(file);
  expect(tab.layout.cards.value).toMatchObject([{ id: 'first' }]);
  expect(Object.keys(await readValues(tab, 'note', 'first'))).toHaveLength(1);
});

test('at the size limit the history is cut short, and past it the export is refused', async () => {
  const { account } = await start({ limits: { exportBytes: MIB } });
  const losers = ['a', 'b', 'c'].map((text) => ({
    text: text.repeat(400_000),
    isRemote: false,
    notify: true,
  }));
  await account.push({ key: 'data/note/first/text', text: 'now', losers });
  const { file, readFile } = await account.download();
  const history = await readFile('account/history.json');
  expect([history.isComplete, history.entries.length]).toEqual([false, 2]);
  expect((await readBackup(file)).data).toEqual([['note', 'first', 'text', 'now']]);

  await account.push({ key: 'data/note/first/large', text: 'é'.repeat(600_000) });
  expect(await account.download()).toMatchObject({
    status: 413,
    body: { error: expect.stringContaining('about 2 MiB, and a backup holds 1 MiB') },
  });
});

test('a download that stands still keeps its place, holds up no write, and frees the place when it ends', async () => {
  const { server, account, addAccount } = await start({ limits: { concurrentExports: 1 } });
  const other = await addAccount('max');
  // This is more than the connection's buffers hold.
  await account.install('large', {}, randomBytes(30 * MIB));
  const headers = { authorization: `Bearer ${account.token}` };
  const request = get(`${server.url}api/v1/account/export`, { headers, agent: false }).on('error', () => {});
  onTestFinished(() => void request.destroy());
  await once(request, 'response');

  expect((await account.download()).body.error).toContain('being exported already');
  expect(await other.download()).toMatchObject({ status: 429, body: { code: 'rate_limited' } });
  await account.push({ key: 'data/note/first/text', text: 'meanwhile' });
  request.destroy();
  await vi.waitFor(async () => expect((await other.download()).status).toBe(200), { timeout: 30_000 });
});

test('a zip whose file cannot be read fails, and does not end as if it were whole', async () => {
  async function* read() {
    yield randomBytes(MIB);
    throw new Error('The database is gone.');
  }
  const zip = streamZip([{ path: 'backup.json', read }], new AbortController().signal);
  await expect(zip.toArray()).rejects.toThrow('The database is gone.');
});
