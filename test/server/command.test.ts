// These tests run the built command, so they need `npm run build`.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { tryOrUndefined } from '../../src/common/errors.ts';
import { openDatabase } from '../../src/server/database/open.ts';
import { FEATURES } from '../../src/server/features.ts';
import { PATH as NOTES_PROGRAM } from './connectors/mcp/notes-server.mjs';
import { createClient, startServices, useEveryPart } from './every-part.ts';
import { createLocation, createTempDir, dumpDatabase } from './harness.ts';
import { openSite, waitFor } from './jobs/helpers.ts';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const PASSWORD = 'correct horse battery';

function toEnv({ dataDir, databaseUrl = '' }, env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('DESKSHOP_'));
  return { ...Object.fromEntries(inherited), DESKSHOP_DATA: dataDir, DESKSHOP_DATABASE: databaseUrl, ...env };
}

const admin = (location, ...args) =>
  promisify(execFile)(process.execPath, [CLI, 'admin', ...args], { env: toEnv(location) });

async function serve(location, env = {}) {
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0'], { env: toEnv(location, env) });
  const closed = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await closed;
  });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].on('data', (chunk) => (output[name] += chunk));
  const url = await waitFor(() => {
    expect(output.stdout, output.stderr).toContain('Its data is in');
    return output.stdout.match(/^Deskshop is at (\S+)/)[1];
  });
  const token = readFileSync(join(location.dataDir, 'owner-token'), 'utf8');
  return {
    url,
    token,
    output,
    ...createClient(url, token),
    readLog: () => output.stderr.match(/.+/g).map((line) => JSON.parse(line)),
    /** Gives the exit code. */
    stop: async (signal = 'SIGTERM') => child.kill(signal) && (await closed)[0],
  };
}

async function openServices() {
  const services = await startServices();
  onTestFinished(services.stop);
  return services;
}

/** Each of four writers pushes pairs of records until it is refused. `keys` fills with the acknowledged ones. */
async function startWriting({ send }) {
  const { user } = await send('GET', '/account');
  const keys = [];
  let isStopped = false;
  const writers = ['a', 'b', 'c', 'd'].map(async (writer) => {
    for (let count = 0; !isStopped; count++) {
      const id = `${writer}${count}`;
      const pair = [`data/load/first/${id}`, `data/load/second/${id}`];
      const changes = pair.map((key) => ({ key, text: '1', version: 1, baseRevision: 0 }));
      await send('POST', `/streams/${user.id}/sync`, { cursor: null, push: { id, changes } });
      keys.push(...pair);
      await sleep(20);
    }
  });
  const ended = Promise.allSettled(writers);
  await waitFor(() => expect(keys.length).toBeGreaterThan(10));
  function stop() {
    isStopped = true;
    return ended;
  }
  return { keys, stop };
}

async function readDatabase(location) {
  const db = await openDatabase(location, FEATURES);
  try {
    const records = await db.selectFrom('records').select('key_json').execute();
    const keys = records.map((row) => JSON.parse(row.key_json)).filter((key) => key.startsWith('data/load/'));
    return { keys, rows: await dumpDatabase(db) };
  } finally {
    await db.destroy();
  }
}

test('every part works, and the fullest log has the events but no secret', async () => {
  const [services, location] = [await openServices(), await createLocation()];
  const keys = {
    DESKSHOP_SECRET_KEY: 'the key '.repeat(5).trim(),
    DESKSHOP_METRICS_TOKEN: 'scraper.'.repeat(4),
  };
  const server = await serve(location, { ...services.env, ...keys, DESKSHOP_LOG_LEVEL: 'debug' });
  const { call, send, token } = server;
  const { params, secrets } = await useEveryPart(server, services);
  const [secret] = secrets;

  const [, linkCode] = server.output.stdout.match(/#sign-in=(\S+)/);
  const [cookie] = (await call('POST', '/sessions/link', { body: { code: linkCode } })).headers
    .getSetCookie()[0]
    .split(';');
  await call('GET', '/account', { headers: { cookie } });
  const [, invitation] = (await send('POST', '/invitations')).url.split('#invite=');
  await call('GET', `/oidc/start?invitation=${invitation}`);
  const { user } = await send('POST', '/invitations/accept', {
    code: invitation,
    name: secret,
    password: PASSWORD,
  });
  await call('POST', '/sessions', { body: { name: PASSWORD, password: PASSWORD } });
  await send('PUT', '/account/password', { password: PASSWORD });
  await send('PATCH', `/users/${user.id}`, { role: 'admin' });
  await send('DELETE', `/users/${user.id}`);
  await send('DELETE', `/tokens/${params.tokenId}`);
  await call('POST', `/webhooks/${params.webhookSecret}`, { body: { secret } });
  await call('GET', `/stream?token=${token}`);
  await call('GET', `/${secret}?${secret}`);
  await fetch(`${server.url}${secret}`);

  // Failures that repeat a secret: a model's refusal, a provider's, a damaged row, and a refusal by the database.
  services.model.script('Refuse', [
    { error: { message: `Bad key ${services.model.settings.key}` }, status: 401 },
  ]);
  const { thread_id } = await send('POST', '/chat', { content: `Refuse ${PASSWORD}` });
  await waitFor(async () =>
    expect(JSON.stringify(await send('GET', `/threads/${thread_id}/turns`))).toContain('failed'),
  );
  const flow = await call('GET', '/oidc/start');
  const state = new URL(flow.headers.get('location')).searchParams.get('state');
  await call('GET', `/oidc/callback?state=${state}&error=access_denied&error_description=${secret}`, {
    headers: { cookie: flow.headers.getSetCookie()[0].split(';')[0] },
  });
  const db = await openDatabase(location, FEATURES);
  await db
    .updateTable('extensions')
    .set({ content_json: PASSWORD })
    .where('id', '=', params.extensionId)
    .execute();
  await db.schema
    .createIndex('one_name')
    .on('tokens')
    .column('name')
    .unique()
    .where('name', '=', secret)
    .execute();
  await db.destroy();
  expect((await call('GET', `/extensions/${params.extensionId}`, { token })).status).toBe(500);
  expect((await call('POST', '/tokens', { token, body: { name: secret } })).status).toBe(500);

  const metrics = await call('GET', '/metrics', { token: keys.DESKSHOP_METRICS_TOKEN });
  expect(metrics.text).toContain('route="/webhooks/{webhookSecret}"');
  expect(metrics.text).not.toContain(params.userId);
  await server.stop();
  const databaseSecrets = location.databaseUrl ? [new URL(location.databaseUrl).password] : [];
  const more = [
    token,
    linkCode,
    cookie.split('=')[1],
    invitation,
    state,
    'correct ho',
    ...Object.values(keys),
  ];
  for (const each of [...secrets, ...more, ...databaseSecrets])
    expect(server.output.stderr + metrics.text).not.toContain(each);

  const log = server.readLog();
  expect([...new Set(log.flatMap(({ event }) => event ?? []))].sort()).toEqual([
    'admin_change',
    'password_changed',
    'role_changed',
    'sign_in_failed',
    'signed_in',
    'token_created',
    'token_revoked',
    'user_added',
    'user_deleted',
  ]);
  expect(log.filter(({ level }) => level === 'error')).toMatchObject([
    { msg: 'OpenID Connect failed', reason: 'access_denied' },
    { msg: 'A request failed', route: '/extensions/{extensionId}', error: { type: 'SyntaxError' } },
    { msg: 'A request failed', route: '/tokens', error: { code: location.databaseUrl ? '23505' : '2067' } },
  ]);
  expect(log[0]).toMatchObject({ level: 'info', msg: 'Started', port: Number(new URL(server.url).port) });
});

test("a backup under load is of one moment, and moves every feature's data to SQLite and back", async () => {
  const [services, location] = [await openServices(), await createLocation()];
  const env = { ...services.env, DESKSHOP_SECRET_KEY: 'k'.repeat(32), DESKSHOP_RATE_LIMIT: '1000000' };
  const server = await serve(location, env);
  const { params } = await useEveryPart(server, services);
  const [first, second] = ['first', 'second'].map((name) => join(createTempDir(), name));
  const writing = await startWriting(server);
  const before = [...writing.keys];
  await admin(location, 'backup', first);
  expect((await writing.stop()).map(({ reason }) => reason)).toEqual(Array(4).fill(undefined));
  await server.stop();

  const [sqlite, last] = [{ dataDir: createTempDir() }, await createLocation()];
  await admin(sqlite, 'restore', first);
  await admin(sqlite, 'backup', second);
  await admin(last, 'restore', second);
  const { keys, rows } = await readDatabase(last);
  expect(rows).toEqual((await readDatabase(sqlite)).rows);
  expect(keys).toEqual(expect.arrayContaining(before));
  expect(keys.filter((key) => key.includes('/first/'))).toHaveLength(keys.length / 2);

  const moved = await serve(last, env);
  for (const path of [
    '/data/note/text',
    '/jobs/yearly/runs',
    '/credentials',
    '/shares',
    `/social/items/${params.itemId}`,
  ])
    expect((await moved.call('GET', path, { token: server.token })).text).toMatch(/private-|"shared"/);
  // The connector's settings are encrypted, and the webhook's address is derived from the key.
  await moved.send('POST', '/connectors/notes/call', { function: 'show_notes', params: { title: 'Moved' } });
  expect((await moved.send('GET', '/jobs/hook/webhook')).url).toContain(params.webhookSecret);
});

// Windows has no signals, and ends a process at once.
const SIGNALS = process.platform === 'win32' ? [] : ['SIGTERM', 'SIGINT'];

test.each(SIGNALS)('%s ends all that is under way, and loses nothing acknowledged', async (signal) => {
  const [services, site, location] = [await openServices(), await openSite(), await createLocation()];
  const server = await serve(location, { ...services.env, DESKSHOP_ALLOW_ORIGIN: site.origin });
  const { send, token } = server;
  const stubborn = 'data:text/javascript,process.on("SIGTERM", () => {}); setTimeout(() => {}, 60_000)';
  const program = { command: process.execPath, args: ['--import', stubborn, NOTES_PROGRAM] };
  await send('POST', '/connectors', { name: 'notes', kind: 'mcp', ...program });
  const { pid } = (await send('POST', '/connectors/notes/call', { function: 'whoami', params: {} })).data;
  await server.addJob('slow', site.fetch('/held'));
  await send('POST', '/run/slow');
  await site.expectPaths(['/held']);
  services.model.script('story', ['Once more. '.repeat(2000)], { chunkSize: 11, latency: 30 });
  const { thread_id } = await send('POST', '/chat', { content: 'A story' });
  const socket = new WebSocket(`${server.url}api/v1/stream?threadId=${thread_id}&token=${token}`);
  await new Promise((resolve) => socket.on('message', (data) => data.includes('Once more') && resolve(data)));
  const socketClosed = once(socket, 'close');
  const writing = await startWriting(server);
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': 'application/json',
    expect: '100-continue',
  };
  const unfinished = request(`${server.url}api/v1/tokens`, { method: 'POST', headers });
  await once(unfinished, 'continue');

  const stopped = server.stop(signal);
  expect((await socketClosed)[0]).toBe(1001);
  const [response] = await once(unfinished.end('{"name": "Late"}'), 'response');
  expect(response.resume().statusCode).toBe(201);
  expect(await stopped).toBe(0);
  await writing.stop();
  expect(
    server
      .readLog()
      .filter(({ event }) => !event)
      .map(({ msg }) => msg),
  ).toEqual(['Started', 'Stopping', 'Stopped']);
  await waitFor(() => expect(isRunning(pid)).toBe(false));
  expect((await readDatabase(location)).keys).toEqual(expect.arrayContaining(writing.keys));

  const next = await serve(location);
  expect(await next.send('GET', '/jobs/slow/runs')).toMatchObject([
    { status: 'failed', error: expect.stringContaining('stopped') },
  ]);
  expect(await next.send('GET', `/threads/${thread_id}/turns`)).toContainEqual(
    expect.objectContaining({ status: 'stopped', content: expect.stringContaining('Once more') }),
  );
});

/** In a container, nothing may collect a process that has ended after its parent. */
function isRunning(pid) {
  const isZombie = tryOrUndefined(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))?.includes(') Z ');
  return !isZombie && (tryOrUndefined(() => process.kill(pid, 0)) ?? false);
}

test.each(SIGNALS.slice(0, 1))(
  'after %s a draining node answers but is not ready, and a second one forces it',
  async (signal) => {
    const server = await serve(await createLocation(), {
      DESKSHOP_DRAIN_SECONDS: '600',
      DESKSHOP_NO_OWNER_LINK: '1',
    });
    expect(server.output.stdout).not.toContain('#sign-in=');
    void server.stop(signal);
    await waitFor(async () => expect((await server.call('GET', '/ready')).status).toBe(503));
    expect([
      (await server.send('GET', '/live')).status,
      (await server.send('GET', '/account')).user.role,
    ]).toEqual(['ok', 'owner']);
    await sleep(300);
    expect(await server.stop(signal)).toBe(1);
    expect(server.readLog().at(-1)).toMatchObject({ msg: 'Stopped by force', reason: 'second_signal' });
  },
);
