import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  accountSchema,
  deviceListSchema,
  newApiTokenSchema,
  newInvitationSchema,
  userListSchema,
} from '../../src/protocol/accounts.ts';
import { dumpDatabase, startTestServer } from './harness.ts';

const PASSWORD = 'correct horse';

async function start(options = {}) {
  const server = await startTestServer(options);
  const ann = await server.addUser('Ann');
  const callAs =
    ({ token }) =>
    (method, path, body?) =>
      server.request(method, path, { token, body });
  return { server, ann, callAs, asAnn: callAs(ann), asOwner: callAs({ token: server.ownerToken }) };
}

describe('the owner', () => {
  test('exists from the first start, with no password', async () => {
    const { server, asOwner } = await start({ quotaBytes: 1000 });
    expect(accountSchema.parse((await asOwner('GET', '/account')).body)).toEqual({
      user: { id: server.ownerId, name: 'owner', role: 'owner' },
      hasPassword: false,
      hasOidc: false,
      storage: { usedBytes: 0, quotaBytes: 1000 },
    });
  });

  test('has a private token file, which a restart replaces only if it was revoked', async () => {
    const { server, asOwner } = await start();
    const path = join(server.location.dataDir, 'owner-token');
    const first = readFileSync(path, 'utf8');
    if (process.platform !== 'win32') expect(statSync(path).mode & 0o777).toBe(0o600);
    await server.restart();
    expect(server.ownerToken).toBe(first);
    await asOwner('DELETE', `/tokens/${(await asOwner('GET', '/tokens')).body.tokens[0].id}`);
    await server.restart();
    expect((await asOwner('GET', '/account')).status).toBe(401);
    expect((await server.request('GET', '/account', { token: server.ownerToken })).status).toBe(200);
  });

  test('cannot be demoted or deleted, and nobody else can become one', async () => {
    const { server, ann, callAs, asOwner } = await start();
    for (const call of [asOwner, callAs(await server.addUser('admin', 'admin'))]) {
      expect((await call('PATCH', `/users/${server.ownerId}`, { role: 'member' })).status).toBe(403);
      expect((await call('DELETE', `/users/${server.ownerId}`)).status).toBe(403);
      expect((await call('PATCH', `/users/${ann.id}`, { role: 'owner' })).status).toBe(400);
    }
    expect((await asOwner('DELETE', '/account', { name: 'owner' })).status).toBe(403);
  });
});

describe('an account', () => {
  test('has a name that nobody else has in any case', async () => {
    const { asAnn, asOwner } = await start();
    expect((await asAnn('PATCH', '/account', { name: 'Änne' })).body.user.name).toBe('Änne');
    expect((await asAnn('PATCH', '/account', { name: 'ÄNNE' })).status).toBe(200);
    const taken = await asOwner('POST', '/users', { name: 'a\u0308nne', password: PASSWORD });
    expect(taken).toMatchObject({ status: 409, body: { code: 'conflict' } });
    expect((await asAnn('PATCH', '/account', { name: 'OWNER' })).status).toBe(409);
  });

  test('keeps its devices when it gets a first password, and only the current one when that changes', async () => {
    const { server, ann, callAs, asAnn } = await start();
    const asPhone = callAs(await server.addDevice(ann.id));
    const asScript = callAs((await asAnn('POST', '/tokens', { name: 'script' })).body);
    const readStatuses = () =>
      Promise.all([asAnn, asPhone, asScript].map(async (call) => (await call('GET', '/account')).status));
    expect((await asAnn('PUT', '/account/password', { password: 'short' })).status).toBe(400);
    expect((await asAnn('PUT', '/account/password', { password: PASSWORD })).status).toBe(204);
    expect((await asAnn('PUT', '/account/password', { password: 'battery staple' })).status).toBe(403);
    expect(await readStatuses()).toEqual([200, 200, 200]);
    await asAnn('PUT', '/account/password', { currentPassword: PASSWORD, password: 'battery staple' });
    expect(await readStatuses()).toEqual([200, 401, 200]);
    const body = { name: 'ann', password: 'battery staple' };
    expect((await server.request('POST', '/sessions', { body })).status).toBe(200);
  });

  test('is deleted with everything in it, once its name is given', async () => {
    const { server, ann, asAnn } = await start();
    await asAnn('GET', '/pair/refresh');
    expect((await asAnn('DELETE', '/account', { name: 'bob' })).status).toBe(400);
    expect((await asAnn('DELETE', '/account', { name: 'Ann' })).status).toBe(204);
    expect(JSON.stringify(await dumpDatabase(server.context.db))).not.toContain(ann.id);
  });

  test('lists, renames and signs out its devices', async () => {
    const { server, ann, callAs, asAnn } = await start();
    server.clock.advance(1000);
    const phone = await server.addDevice(ann.id);
    server.clock.advance(600_000);
    await asAnn('PATCH', `/devices/${phone.tokenId}`, { name: 'Phone' });
    expect(deviceListSchema.parse((await asAnn('GET', '/devices')).body).devices).toMatchObject([
      { id: ann.tokenId, isCurrent: true, lastSeenAt: new Date(server.clock.time).toISOString() },
      { id: phone.tokenId, isCurrent: false, name: 'Phone' },
    ]);
    expect((await asAnn('DELETE', `/tokens/${phone.tokenId}`)).status).toBe(404);
    expect((await asAnn('DELETE', `/devices/${phone.tokenId}`)).status).toBe(204);
    expect((await callAs(phone)('GET', '/account')).status).toBe(401);
  });

  test('has a limited number of API tokens, which are shown once and die when revoked', async () => {
    const { callAs, asAnn } = await start({ limits: { tokensPerAccount: 1 } });
    const { token, ...listed } = newApiTokenSchema.parse(
      (await asAnn('POST', '/tokens', { name: 'cron' })).body,
    );
    expect((await asAnn('GET', '/tokens')).body.tokens).toEqual([
      { ...listed, scope: 'all', lastUsedAt: null },
    ]);
    expect((await asAnn('POST', '/tokens', { name: 'another' })).status).toBe(409);
    expect((await callAs({ token })('GET', '/tokens')).body.tokens[0].lastUsedAt).not.toBeNull();
    await asAnn('DELETE', `/tokens/${listed.id}`);
    expect((await callAs({ token })('GET', '/tokens')).status).toBe(401);
  });
});

describe('an administrator', () => {
  test('adds and lists users, and a change of role holds at once', async () => {
    const { server, ann, asAnn, asOwner } = await start();
    server.clock.advance(1000);
    expect(await asOwner('POST', '/users', { name: 'bob', password: PASSWORD })).toMatchObject({
      status: 201,
      body: { role: 'member' },
    });
    expect((await asAnn('GET', '/users')).status).toBe(403);
    await asOwner('PATCH', `/users/${ann.id}`, { role: 'admin' });
    const { users } = userListSchema.parse((await asAnn('GET', '/users')).body);
    expect(users).toHaveLength(3);
    expect(users[2]).toMatchObject({ name: 'bob', lastSeenAt: null, storage: { usedBytes: 0 } });
    await asAnn('POST', '/invitations', { role: 'admin' });
    await asOwner('PATCH', `/users/${ann.id}`, { role: 'member' });
    expect((await asAnn('GET', '/users')).status).toBe(403);
    expect((await asOwner('GET', '/invitations')).body.invitations).toEqual([]);
  });

  async function invite(asOwner, body?) {
    const { id, url } = newInvitationSchema.parse((await asOwner('POST', '/invitations', body)).body);
    return { id, url, code: url.split('#invite=')[1] };
  }
  const accept = (server, code, name) =>
    server.request('POST', '/invitations/accept', { body: { code, name, password: PASSWORD } });
  const check = async (server, code) =>
    (await server.request('POST', '/invitations/check', { body: { code } })).status;

  test('invites one person with a link, which neither a check nor a taken name uses up', async () => {
    const { server, asOwner } = await start();
    const { url, code } = await invite(asOwner, { role: 'admin' });
    expect(url).toBe(`${server.url}#invite=${code}`);
    expect(await check(server, code)).toBe(204);
    expect((await accept(server, code, 'ANN')).status).toBe(409);
    const replies = await Promise.all([accept(server, code, 'bob'), accept(server, code, 'cy')]);
    expect(replies.map(({ body }) => body.user?.role ?? body.code).sort()).toEqual(['admin', 'unauthorized']);
    expect(await check(server, code)).toBe(401);
  });

  test('cancels an invitation, which otherwise lasts seven days', async () => {
    const { server, asOwner } = await start();
    const [cancelled, late] = [await invite(asOwner), await invite(asOwner)];
    await asOwner('DELETE', `/invitations/${cancelled.id}`);
    expect((await accept(server, cancelled.code, 'bob')).status).toBe(401);
    server.clock.advance(7 * 86_400_000 - 1);
    expect((await asOwner('GET', '/invitations')).body.invitations).toMatchObject([{ id: late.id }]);
    server.clock.advance(1);
    expect(await check(server, late.code)).toBe(401);
    expect((await accept(server, late.code, 'bob')).status).toBe(401);
  });
});
