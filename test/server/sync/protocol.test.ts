import { expect, test, vi } from 'vitest';
import { SERVER_LIMITS } from '../../../src/protocol/limits.ts';
import { connect, startWithClient } from './client.ts';

const KEY = 'data/note/card/text';
const HASH = 'a'.repeat(64);
const change = (fields = {}) => ({ key: KEY, version: 1, text: '1', baseRevision: 0, ...fields });

test('a push is applied once however often it is repeated, also after a restart', async () => {
  const { server, client } = await startWithClient();
  const body = { cursor: null, push: { id: 'first', changes: [change()] } };
  const first = (await client.post(body)).body;
  await server.restart();
  expect((await client.post(body)).body).toEqual(first);
  expect(first).toMatchObject({ revision: 1, pushed: { revision: 1, rejected: [] }, changes: [] });
});

test('a change on an old revision is refused, and the reply has the current text', async () => {
  const { client } = await startWithClient();
  await client.write({ [KEY]: 'current' });
  const reply = await client.pull({ id: 'stale', changes: [change({ key: 'pref/theme' }), change()] });
  expect(reply.pushed).toEqual({ revision: 2, rejected: [{ index: 1, reason: 'stale' }] });
  expect(reply.changes).toMatchObject([{ key: KEY, text: '"current"', revision: 1 }]);
});

test('of many devices that write at once, one wins each revision and a reader misses nothing', async () => {
  const { server, user, client } = await startWithClient();
  const devices = [];
  for (let n = 0; n < 8; n++)
    devices.push(connect(server, { ...user, ...(await server.addDevice(user.id)) }));
  const replies = await Promise.all(
    devices.map(async (device, n) => {
      const reply = await device.pull({ id: `push${n}`, changes: [change(), change({ key: `pref/p${n}` })] });
      await client.pull();
      return reply.pushed;
    }),
  );
  expect(replies.map(({ revision }) => revision).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expect(replies.filter(({ rejected }) => rejected.length === 0)).toHaveLength(1);
  expect(Object.keys(await client.read('pref/'))).toHaveLength(8);
});

test("a socket hears of its own account's commits only", async () => {
  const { server, user, client } = await startWithClient();
  const other = await server.addUser('other');
  const { messages } = await server.openSocket(`/streams/${user.id}/socket`, user);
  await vi.waitFor(() => expect(messages).toMatchObject([{ revision: 0 }]));
  await connect(server, other).write({ [KEY]: 'theirs', 'pref/theme': 'dark' });
  await connect(server, other).write({ [KEY]: 'theirs again' });
  await client.write({ [KEY]: 'ours' });
  await vi.waitFor(() => expect(messages).toMatchObject([{ revision: 0 }, { revision: 1 }]));
  expect(await client.read('')).toEqual({ [KEY]: 'ours' });
});

test.each([
  ['a cursor that is not one', { cursor: 'abc' }, 'cursor'],
  ['a cursor whose writer never wrote', { cursor: '4.0.2.aaaaaaaaaaaa-0' }, 'cursor'],
  ['a record that does not sync', { changes: [change({ key: 'entry/note' })] }, 'must name a record'],
  ['one record twice', { changes: [change(), change()] }, 'twice'],
  [
    'too many changes',
    { changes: Array.from({ length: 501 }, (_, n) => change({ key: `pref/${n}` })) },
    '500',
  ],
  ['a text that is not one', { changes: [change({ text: {} })] }, 'text'],
])('%s is refused, and nothing is stored', async (_, { cursor = null, changes = [] }, cause) => {
  const { client } = await startWithClient();
  const { status, body } = await client.post({ cursor, push: { id: 'bad', changes } });
  expect([status, body.code]).toEqual([400, 'invalid_arguments']);
  expect(body.error).toContain(cause);
  expect((await client.pull()).revision).toBe(0);
});

test('an install waits for its files, which count towards the quota until it is removed', async () => {
  const { user, client, call } = await startWithClient({ quotaBytes: 100_000 });
  const readUsage = async () => (await call('GET', '/account')).body.storage.usedBytes;
  const upload = (hash) =>
    call('PUT', `/streams/${user.id}/files/${hash}`, { rawBody: new Uint8Array(60_000).fill(7) });
  const install = { 'install/note': { hash: HASH } };
  expect((await client.write(install)).rejected).toEqual([{ index: 0, reason: 'missing_file' }]);
  expect([(await upload(HASH)).status, (await upload(HASH)).status]).toEqual([204, 204]);
  expect((await client.write(install)).rejected).toEqual([]);
  expect(await readUsage()).toBeGreaterThan(60_000);
  expect(await upload('b'.repeat(64))).toMatchObject({ status: 413, body: { code: 'quota_exceeded' } });
  expect((await call('GET', `/streams/${user.id}/files/${HASH}`)).bytes).toEqual(Buffer.alloc(60_000, 7));
  await client.write({ 'install/note': undefined });
  expect(await readUsage()).toBeLessThan(1000);
  expect((await call('GET', `/streams/${user.id}/files/${HASH}`)).status).toBe(404);
});

test("a claim is one device's until it expires, and no other account's concern", async () => {
  const { server, user } = await startWithClient();
  const phone = { ...user, ...(await server.addDevice(user.id)) };
  async function claim({ id, token }) {
    const body = { names: [HASH], durationMs: 60_000 };
    return (await server.request('POST', `/streams/${id}/claims`, { token, body })).body.granted.length;
  }
  expect([await claim(user), await claim(phone), await claim(user)]).toEqual([1, 0, 1]);
  expect(await claim(await server.addUser('other'))).toBe(1);
  server.clock.advance(60_000);
  expect([await claim(phone), await claim(user)]).toEqual([1, 0]);
});

test('deleting an account deletes its records, files and history', async () => {
  const { server, user, client, call } = await startWithClient();
  await call('PUT', `/streams/${user.id}/files/${HASH}`, { rawBody: 'zip' });
  await client.write({ [KEY]: 'a note that is long enough' });
  await client.write({ [KEY]: undefined });
  const tables = ['streams', 'records', 'files', 'history_entries', 'history_values', 'history_groups'];
  const count = () =>
    Promise.all(
      tables.map(async (table) => (await server.context.db.selectFrom(table).selectAll().execute()).length),
    );
  expect(await count()).toEqual(tables.map(() => 1));
  await call('DELETE', '/account', { body: { name: 'user' } });
  expect(await count()).toEqual(tables.map(() => 0));
});

test('the current texts of stale records come a batch at a time', async () => {
  const { client } = await startWithClient();
  const keys = ['pref/a', 'pref/b', 'pref/c'];
  for (const key of keys) await client.write({ [key]: 'x'.repeat(0.6 * SERVER_LIMITS.batchLength) });
  await client.pull();
  const push = async (id: string, stale: string[]) =>
    (await client.pull({ id, changes: stale.map((key) => change({ key })) })).changes.map(({ key }) => key);
  expect(await push('first', keys)).toEqual(keys.slice(0, 2));
  expect(await push('second', keys.slice(2))).toEqual(keys.slice(2));
});
