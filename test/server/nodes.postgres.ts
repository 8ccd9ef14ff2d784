import { expect, onTestFinished, test, vi } from 'vitest';
import { isUnavailable } from '../../src/server/database/retry.ts';
import { editSocial } from '../../src/server/social/log.ts';
import { greeter } from './greeter.ts';
import { administerPostgres, createLocation, createTempDir, startTestServer } from './harness.ts';

const WAIT = { timeout: 20_000 };

async function startNodes(count = 2) {
  const { databaseUrl } = await createLocation();
  const start = () =>
    startTestServer({ databaseUrl, dataDir: createTempDir(), secretKey: 'shared', extraFeatures: [greeter] });
  return Promise.all(Array.from({ length: count }, start));
}

/** Ends every connection to a node's database, and refuses new ones until the returned function is called. */
async function takeDatabaseAway(node) {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const name = new URL(node.location.databaseUrl).pathname.slice(1);
  await administerPostgres(`alter database ${name} allow_connections false`);
  await administerPostgres(
    `select pg_terminate_backend(pid) from pg_stat_activity where datname = '${name}'`,
  );
  return () => administerPostgres(`alter database ${name} allow_connections true`);
}

test('nodes that start together share one owner, and each has a token that works on all', async () => {
  const nodes = await startNodes(3);
  for (const { ownerToken: token } of nodes) {
    expect((await nodes[0].request('GET', '/users', { token })).body.users).toMatchObject([
      { role: 'owner' },
    ]);
  }
});

test('nodes that start together in one data folder add one token', async () => {
  const location = await createLocation();
  const [node] = await Promise.all([1, 2, 3].map(() => startTestServer(location)));
  expect((await node.request('GET', '/tokens', { token: node.ownerToken })).body.tokens).toHaveLength(1);
});

test('two nodes with different secret keys both say so', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const { location } = await startTestServer({ secretKey: 'one' });
  await startTestServer({ ...location, secretKey: 'another' });
  const countWarnings = () => log.mock.calls.filter(([text]) => text.includes('DESKSHOP_SECRET_KEY')).length;
  await vi.waitFor(() => expect(countWarnings()).toBeGreaterThanOrEqual(2), WAIT);
});

test('a message reaches each node once, in order', async () => {
  const nodes = await startNodes();
  const heard = nodes.map(({ context }) => {
    const messages = [];
    context.broker.subscribe('topic', (message) => messages.push(message));
    return messages;
  });
  for (const n of [1, 2, 3]) nodes[0].context.broker.publish('topic', { n });
  const expected = [{ n: 1 }, { n: 2 }, { n: 3 }];
  await vi.waitFor(() => expect(heard).toEqual([expected, expected]), WAIT);
});

test('revoking a token on one node closes its socket on the other', async () => {
  const [first, second] = await startNodes();
  const ann = await first.addUser('ann');
  const { closed } = await second.openSocket(`/greet/${ann.id}`, ann);
  await first.request('DELETE', '/sessions/current', ann);
  expect(await closed).toBe(4401);
  expect((await second.request('GET', '/account', ann)).status).toBe(401);
});

test('wrong pairing codes add up over the nodes', async () => {
  const nodes = await startNodes();
  const { code } = (await nodes[0].request('GET', '/pair/refresh', { token: nodes[0].ownerToken })).body;
  const pair = (index, otp) => nodes[index % 2].request('POST', '/pair', { body: { otp } });
  await Promise.all([0, 1, 2, 3, 4].map((index) => pair(index, 'wrong')));
  expect((await pair(0, code)).status).toBe(401);
});

test('a lost database gives 503, and when it is back the node catches up on what it missed', async () => {
  const [node] = await startNodes(1);
  const ann = await node.addUser('ann');
  const { closed } = await node.openSocket(`/greet/${ann.id}`, ann);
  const onMissed = vi.fn();
  const listener = vi.fn();
  node.context.broker.subscribe('topic', listener, onMissed);
  // This stands for a revocation whose message is lost with the connection.
  await node.context.db.deleteFrom('tokens').where('id', '=', ann.tokenId).execute();

  const bringBack = await takeDatabaseAway(node);
  for (const path of ['/health', '/ready', '/account']) {
    const reply = await node.request('GET', path, { token: node.ownerToken });
    expect(reply).toMatchObject({ status: 503, body: { code: 'not_available' } });
  }
  await bringBack();
  await vi.waitFor(() => expect(onMissed).toHaveBeenCalled(), WAIT);
  expect(await closed).toBe(4401);
  expect((await node.request('GET', '/ready')).status).toBe(200);
  expect((await node.request('GET', '/account', { token: node.ownerToken })).status).toBe(200);

  const other = await startTestServer({ ...node.location, dataDir: createTempDir() });
  other.context.broker.publish('topic', 'hello');
  await vi.waitFor(() => expect(listener).toHaveBeenCalledWith('hello'), WAIT);
});

test('a node that freezes inside a transaction loses its lock, and writes nothing when it wakes', async () => {
  const [frozen, other] = await startNodes();
  let wake;
  const held = editSocial(frozen.context, async ({ trx }) => {
    await trx.insertInto('social_disabled').values({ since: 0 }).execute();
    await new Promise((resolve) => (wake = resolve));
  });
  onTestFinished(await vi.waitUntil(() => wake, WAIT));
  const post = () =>
    other.request('POST', '/social/posts', {
      token: other.ownerToken,
      body: { text: 'Hi', audience: 'public' },
    });
  expect((await post()).status).toBe(201);
  wake();
  await expect(held).rejects.toSatisfy(isUnavailable);
  expect((await post()).status).toBe(201);
});

test('a database that cannot be opened is explained, without its password', async () => {
  const url = new URL((await createLocation()).databaseUrl);
  url.password = 'not-the-password';
  const { message } = await startTestServer({ databaseUrl: url.href, dataDir: createTempDir() }).catch(
    (error) => error,
  );
  expect(message).toContain('check --database');
  expect(message).not.toContain(url.password);
});
