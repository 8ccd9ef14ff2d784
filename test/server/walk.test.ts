import JSZip from 'jszip';
import { expect, onTestFinished, test } from 'vitest';
import { startNotesServer } from './connectors/mcp/http-server.ts';
import { dumpDatabase, startTestServer } from './harness.ts';
import { APP_REFUSALS, fillAccount, fillRequest, listOperations, type Operation, SHARED } from './walk.ts';

const nameOf = ({ method, path }: Operation) => `${method} ${path}`;

/** A zip is unpacked, because compression would hide a secret. */
async function readText({ headers, bytes, text }): Promise<string> {
  if (headers?.['content-type'] !== 'application/zip') return text;
  const { files } = await JSZip.loadAsync(bytes);
  return (await Promise.all(Object.values(files).map((file) => file.async('string')))).join();
}

async function start() {
  const server = await startTestServer({ limits: { addressRequests: 1e6 } });
  const operations = listOperations((await server.request('GET', '/openapi.json')).body);
  const remote = await startNotesServer();
  onTestFinished(remote.stop);
  let count = 0;
  const addUser = (role?) => server.addUser(`user ${++count}`, role);

  async function addVictim() {
    const user = await addUser('admin');
    const { params, secrets } = await fillAccount(server.request, user.token, remote);
    const marks = [user.id, ...secrets];
    const readRows = async () =>
      (await dumpDatabase(server.context.db)).filter((row) => marks.some((mark) => row.includes(mark)));
    return { ...user, params, secrets, readRows };
  }

  async function call(operation: Operation, params, options) {
    const { path, body } = fillRequest(operation, params);
    if (!operation.isSocket) return server.request(operation.method, path, { ...options, body });
    return server.openSocket(path, options).then(
      () => ({ status: 101, text: '' }),
      ({ status }) => ({ status, text: '' }),
    );
  }

  /** Calls every operation with a victim's ids. It checks that they lose nothing, and returns the statuses. */
  async function walk(getOptions, filter = (_operation: Operation) => true) {
    const victim = await addVictim();
    const before = await victim.readRows();
    const results = [];
    for (const operation of operations.filter(filter)) {
      const reply = await call(operation, victim.params, await getOptions(victim));
      const [status, text] = [reply.status, await readText(reply)];
      for (const secret of victim.secrets) expect(text, nameOf(operation)).not.toContain(secret);
      expect(status, nameOf(operation)).toBeLessThan(500);
      results.push({ ...operation, status });
    }
    expect(await victim.readRows()).toEqual(before);
    expect(results.length).toBeGreaterThan(20);
    return results;
  }

  return { server, operations, addUser, addVictim, call, walk };
}

test('only the known routes are public or open to a narrow token', async () => {
  const { operations } = await start();
  expect(
    operations
      .filter(({ access }) => access === 'public')
      .map(nameOf)
      .sort(),
  ).toEqual([
    'GET /health',
    'GET /live',
    'GET /oidc/callback',
    'GET /oidc/start',
    'GET /openapi.json',
    'GET /ready',
    'POST /invitations/accept',
    'POST /invitations/check',
    'POST /pair',
    'POST /sessions',
    'POST /sessions/link',
    'POST /webhooks/{webhookSecret}',
  ]);
  for (const { method, path, access } of operations.filter(({ access }) => access.startsWith('data'))) {
    expect([path, access]).toEqual([
      expect.stringMatching(/^\/data\//),
      method === 'GET' ? 'data:read' : 'data',
    ]);
  }
});

test('the values of the walk are real: their owner gets through with them', async () => {
  const { server, operations, addVictim, call } = await start();
  const reader = await addVictim();
  const withValues = operations.filter(({ path }) => path.includes('{'));
  // Reads come first, because a write may delete something that all users share.
  for (const operation of withValues.sort(
    (a, b) => Number(b.method === 'GET') - Number(a.method === 'GET'),
  )) {
    const { params, token } = operation.method === 'GET' ? reader : await addVictim();
    if (operation.path.startsWith('/webhooks/'))
      await server.request('POST', `/extensions/${params.webhookJobId}/toggle`, { token });
    const { status, text } = await call(operation, params, { token });
    if (/^\/apps\/.*\/((re)?start|dev|proxy)\b/.test(operation.path)) expect(text).toMatch(APP_REFUSALS);
    else if (operation.path.includes('{connectionId}')) expect(text).toContain('socket has closed');
    else expect(status, `${nameOf(operation)}: ${text}`).toBeLessThan(300);
  }
  expect(() => fillRequest({ path: '/new/{newId}' }, {})).toThrow('no real value');
});

test.each([undefined, 'made-up'])('someone whose token is %s is asked to sign in', async (token) => {
  for (const result of await (await start()).walk(() => ({ token }))) {
    if (result.access !== 'public') expect(result.status, nameOf(result)).toBe(401);
  }
});

test.each(['member', 'admin'])('another %s gets nothing that is not theirs', async (role) => {
  const { walk, addUser } = await start();
  // An administrator may manage users, but has no more right than a member to what they store.
  const results = await walk(
    () => addUser(role),
    ({ access }) => role === 'member' || access !== 'admin',
  );
  for (const result of results) {
    if (result.access === 'admin') expect(result.status, nameOf(result)).toBe(403);
    else if (SHARED.includes(nameOf(result))) expect([200, 204], nameOf(result)).toContain(result.status);
    else if (result.path.includes('{')) expect([403, 404], nameOf(result)).toContain(result.status);
  }
});

test.each(['data', 'data:read'])('a token with the scope %s does nothing else', async (scope) => {
  const { server, walk } = await start();
  const { token } = (
    await server.request('POST', '/tokens', { token: server.ownerToken, body: { name: 'narrow', scope } })
  ).body;
  for (const result of await walk(() => ({ token }))) {
    if (['public', 'data:read', scope].includes(result.access))
      expect(result.status, nameOf(result)).not.toBe(403);
    else expect(result.status, nameOf(result)).toBe(403);
  }
});

test.each([
  [
    "a sandboxed frame's fetch",
    { origin: 'null', 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'empty' },
  ],
  ["a sandboxed frame's image", { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'image' }],
  ['a sandboxed frame on plain http', { origin: 'null' }],
  ['a page under another name', { host: 'other.test' }],
])("%s gets nothing, even with the user's cookie or token", async (_name, headers) => {
  const { server, walk } = await start();
  const cookieName = `deskshop-session-${new URL(server.url).port}`;
  const results = [
    ...(await walk(({ token }) => ({ token, headers }))),
    ...(await walk(({ token }) => ({ headers: { ...headers, cookie: `${cookieName}=${token}` } }))),
  ];
  for (const result of results) {
    const isProbe = 'host' in headers && ['/live', '/ready'].includes(result.path);
    expect(result.status, nameOf(result)).toBe(isProbe ? 200 : 403);
  }
});
