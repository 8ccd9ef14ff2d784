import { OAuth2Server } from 'oauth2-mock-server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { insertUser } from '../../src/server/accounts/users.ts';
import { migrate } from '../../src/server/database/migrate.ts';
import { FEATURES } from '../../src/server/features.ts';
import { startMockModel } from '../server/assistant/mock-model.ts';
import { addConnector } from '../server/connectors/helpers.ts';
import { startNotesServer } from '../server/connectors/mcp/http-server.ts';
import { BUNDLE, openSource } from '../server/fetching.ts';
import { useJobs } from '../server/jobs/helpers.ts';
import { type Cluster, createCluster, SECRET_KEY } from './cluster.ts';

const WAIT = { timeout: 60_000 };

/** Checks that the nodes agree on the schema, the owner and the secret key. */
async function expectOneServer({ nodes, request, query }: Cluster, tokenCount: number) {
  const versions = await query('select feature, version from migrations');
  expect(Object.fromEntries(versions.map(Object.values))).toEqual(
    Object.fromEntries(
      FEATURES.flatMap(({ name, migrations }) => (migrations ? [[name, migrations.length]] : [])),
    ),
  );
  expect(await query('select role from users')).toEqual([{ role: 'owner' }]);
  expect(await query('select name from tokens')).toEqual(Array(tokenCount).fill({ name: 'owner-token' }));

  // A webhook's address is derived from the secret key.
  await useJobs({ request }, nodes[0].readOwnerToken()).addJob('hook', {
    trigger: { type: 'webhook' },
    template: 'Hi',
  });
  const asking = nodes.flatMap((node) =>
    nodes.map((other) => request('GET', '/jobs/hook/webhook', { node, token: other.readOwnerToken() })),
  );
  const urls = (await Promise.all(asking)).map(({ body }) => body.url);
  expect(urls).toEqual(Array(9).fill(expect.stringMatching(/^https:/)));
  expect(new Set(urls).size).toBe(1);
  for (const node of nodes) expect(node.readOutput()).not.toContain('different secret key');
}

test('nodes that start together on an older schema, in one data folder, update it once', async () => {
  const cluster = await createCluster(onTestFinished, { sharesFolder: true });
  const older = FEATURES.slice(0, FEATURES.findIndex(({ name }) => name === 'offers') + 1);
  await migrate(
    cluster.db,
    older.map(({ name, migrations }) => ({ name, migrations: migrations?.slice(0, 1) })),
  );
  const owner = await insertUser(cluster.db, { name: 'ann', role: 'owner', passwordHash: null, now: 0 });
  await cluster.startNodes();
  await expectOneServer(cluster, 1);
  expect((await cluster.request('GET', '/account', { token: cluster.ownerToken })).body.user).toEqual(owner);
});

test('nodes that start together on an empty database need no sticky sessions', async () => {
  const provider = new OAuth2Server();
  await provider.issuer.keys.generate('RS256');
  await provider.start(0, '127.0.0.1');
  provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
  const [model, notes] = [await startMockModel(), await startNotesServer()];
  onTestFinished(() => Promise.all([provider.stop(), model.stop(), notes.stop()]));
  const site = await openSource((_, response) =>
    response.writeHead(200, { 'cache-control': 'max-age=3600' }).end('News'),
  );
  const env = {
    ...model.env,
    DESKSHOP_SECRET_KEY: SECRET_KEY,
    DESKSHOP_ALLOW_ORIGIN: `${site.origin} ${notes.origin}`,
    DESKSHOP_OIDC_ISSUER: provider.issuer.url,
    DESKSHOP_OIDC_CLIENT_ID: 'deskshop',
    DESKSHOP_OIDC_SIGN_UP: '1',
  };
  const cluster = await createCluster(onTestFinished, { env });
  await cluster.startNodes();
  await expectOneServer(cluster, 3);

  // From here on requests go one at a time, so nginx sends each to another node than the last.
  const { request, ownerToken: token } = cluster;
  const { send, add } = useJobs(cluster);
  const { code } = await send('GET', '/pair/refresh');
  expect((await request('POST', '/pair', { body: { otp: code } })).body.token).toMatch(/^dsk_/);
  expect((await request('POST', '/pair', { body: { otp: code } })).status).toBe(401);

  const started = await request('GET', '/oidc/start');
  const callback = (await cluster.send(started.headers.get('location'))).headers.get('location');
  const cookie = started.headers.getSetCookie()[0].split(';')[0];
  expect((await cluster.send(callback, { headers: { cookie } })).headers.get('location')).toBe('/#signed-in');

  await add('artifact', 'poem', {});
  model.script('Tidy', [{ tool: 'delete_extension', input: { type: 'artifact', name: 'poem' } }, 'Deleted.']);
  const { thread_id: threadId } = await send('POST', '/chat', { content: 'Tidy up' });
  const { messages } = await cluster.openSocket(`/stream?threadId=${threadId}&after=0`, { token });
  const stepId = await vi.waitFor(() => messages.find(({ tool }) => tool?.approval).tool.id, WAIT);
  await send('POST', '/chat/answer', { threadId, stepId, kind: 'approval', approved: true });
  await vi.waitFor(() => expect(messages.map(({ type }) => type)).toContain('finish'), WAIT);
  expect(await send('GET', '/extensions?type=artifact')).toEqual([]);

  const connector = await addConnector(cluster, { name: 'notes', kind: 'mcp', url: notes.url });
  for (const _ of cluster.nodes)
    expect(await send('POST', '/fetch', { url: site.origin, bundle: BUNDLE })).toMatchObject({ ok: true });
  expect(site.requests).toHaveLength(1);
  for (const _ of cluster.nodes) expect(await connector.call('show_notes')).toMatchObject({ ok: true });
  for (const _ of cluster.nodes)
    expect((await request('GET', '/account/export', { token })).text).toContain('backup.json');
});
