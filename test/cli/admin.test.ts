import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readConfig } from '../../src/cli/server-config.ts';
import { lockForRestore } from '../../src/server/database/in-use.ts';
import { createTempDir, startTestServer } from '../server/harness.ts';
import { deskshop } from './deskshop.ts';

afterEach(() => vi.unstubAllEnvs());

const admin = ({ dataDir, databaseUrl = '' }, ...args) =>
  deskshop('admin', ...args, '--data', dataDir, '--database', databaseUrl);

test('pair and reset-password let a user in while the server runs', async () => {
  const server = await startTestServer();
  const ann = await server.addUser('Ann');
  const otp = (await admin(server.location, 'pair')).out.trim();
  expect((await server.request('POST', '/pair', { body: { otp } })).body.user.role).toBe('owner');
  const password = (await admin(server.location, 'reset-password', 'ann')).out.trim();
  expect((await server.request('POST', '/sessions', { body: { name: 'Ann', password } })).body.user.id).toBe(
    ann.id,
  );
  expect(await admin(server.location, 'pair', 'bob')).toMatchObject({
    code: 1,
    err: expect.stringContaining('no user "bob"'),
  });
});

test('a backup of a running server is private, and restoring it needs a stop and keeps what it replaces', async () => {
  const server = await startTestServer();
  const file = join(createTempDir(), 'new/backup.sqlite');
  const ann = await server.addUser('ann');
  expect((await admin(server.location, 'backup', file)).code).toBe(0);
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
  expect((await admin(server.location, 'backup', file)).err).toContain('exists already');
  const bob = await server.addUser('bob');
  expect((await admin(server.location, 'restore', file)).err).toContain('Stop every server');
  expect((await server.request('GET', '/account', bob)).status).toBe(200);
  await server.stop();

  const { out } = await admin(server.location, 'restore', file);
  await server.restart();
  expect((await server.request('GET', '/account', ann)).status).toBe(200);
  expect((await server.request('GET', '/account', bob)).status).toBe(401);

  const dataDir = join(createTempDir(), 'new');
  const { err } = await admin({ dataDir }, 'restore', out.match(/as (.+\.sqlite)/)[1]);
  expect(err).toContain('secret-key');
  expect((await (await startTestServer({ dataDir })).request('GET', '/account', bob)).status).toBe(200);
});

test('no server starts on a folder that is being restored', async () => {
  const dataDir = createTempDir();
  const unlock = await lockForRestore({ dataDir });
  await expect(startTestServer({ dataDir })).rejects.toThrow('is being restored');
  unlock();
  await startTestServer({ dataDir });
});

test('a wrong folder or file is explained, and no database is created', async () => {
  const dataDir = createTempDir();
  for (const [args, fix] of [
    [['pair'], 'Give the same --data'],
    [['backup', join(dataDir, 'backup')], 'Give the same --data'],
    [['restore', 'nowhere'], 'There is no file'],
    [['restore', 'LICENSE'], 'was not made by'],
  ]) {
    expect(await admin({ dataDir }, ...args)).toMatchObject({ code: 1, err: expect.stringContaining(fix) });
  }
  expect(readdirSync(dataDir)).toEqual([]);
});

test('settings come from variables', () => {
  const variables = {
    QUOTA_MB: '2',
    RATE_LIMIT: '7',
    PROXIES: '1',
    OIDC_ISSUER: 'https://id.test',
    OIDC_CLIENT_ID: 'desk',
    OIDC_SIGN_UP: '0',
  };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`DESKSHOP_${name}`, value);
  expect(
    readConfig({ data: createTempDir(), host: '', publicUrl: 'https://Desk.test:443/home' }),
  ).toMatchObject({
    host: '127.0.0.1',
    publicUrl: 'https://desk.test/home/',
    quotaBytes: 2 * 2 ** 20,
    proxyCount: 1,
    limits: { accountRequests: 7 },
    oidc: { name: 'id.test', allowSignUp: false },
  });
});

test.each([
  [{ publicUrl: 'desk.test' }, {}, '--public-url must be'],
  [{ database: 'mysql://a' }, {}, '--database must be'],
  [{ data: 'LICENSE' }, {}, 'is a file'],
  [{}, { METRICS_TOKEN: 'short' }, 'DESKSHOP_METRICS_TOKEN is too short'],
  [{}, { QUOTA_MB: '1GB' }, 'DESKSHOP_QUOTA_MB is "1GB"'],
  [{}, { OIDC_ISSUER: 'https://id.test' }, 'needs both'],
  [{}, { OIDC_ISSUER: 'http://id.test', OIDC_CLIENT_ID: 'desk' }, 'must be an https URL'],
])('the flags %j with the variables %j are refused', (flags, variables, fix) => {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`DESKSHOP_${name}`, value);
  expect(() => readConfig({ data: createTempDir(), ...flags })).toThrow(fix);
});
