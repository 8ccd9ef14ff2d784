import { describe, expect, test } from 'vitest';
import { pairingCodeSchema, sessionSchema } from '../../src/protocol/accounts.ts';
import { createLinkCode } from '../../src/server/accounts/codes.ts';
import { dumpDatabase, getCookie, startTestServer, type TestServer } from './harness.ts';

const MINUTE = 60_000;
const ANN = { name: 'Ann', password: 'correct horse' };

async function startWithAnn(options = {}) {
  const server = await startTestServer(options);
  await server.request('POST', '/users', { token: server.ownerToken, body: ANN });
  const signIn = (body = {}, headers = {}) =>
    server.request('POST', '/sessions', { body: { ...ANN, ...body }, headers });
  return { server, signIn };
}

describe('passwords', () => {
  test('a name in any case signs in, and the database holds neither the password nor the token', async () => {
    const { server, signIn } = await startWithAnn();
    const { token, user } = sessionSchema.parse((await signIn({ name: ' aNN ' })).body);
    expect(user).toMatchObject({ name: 'Ann', role: 'member' });
    expect((await server.request('GET', '/account', { token })).body).toMatchObject({
      user,
      hasPassword: true,
    });
    const stored = JSON.stringify(await dumpDatabase(server.context.db));
    for (const secret of [token, ANN.password, server.ownerToken]) expect(stored).not.toContain(secret);
  });

  test('a wrong password, an unknown name and an account with no password are refused alike', async () => {
    const { signIn } = await startWithAnn();
    const replies = [
      await signIn({ password: 'wrong' }),
      await signIn({ name: 'bob' }),
      await signIn({ name: 'owner', password: '' }),
    ];
    for (const { status, body } of replies) {
      expect([status, body]).toEqual([
        401,
        { error: 'The name or the password is wrong.', code: 'unauthorized' },
      ]);
    }
    expect((await signIn({ name: 'Ann\0x' })).status).toBe(400);
  });

  test('the old password leaves no session and no password behind, even if it was being checked during a change', async () => {
    const { server, signIn } = await startWithAnn();
    const { token } = (await signIn()).body;
    const change = (password) =>
      server.request('PUT', '/account/password', {
        token,
        body: { currentPassword: ANN.password, password },
      });
    const replies = await Promise.all([
      change('first new one'),
      change('second new one'),
      signIn(),
      signIn(),
    ]);
    expect(replies.filter(({ status }) => status === 204)).toHaveLength(1);
    expect((await server.request('GET', '/devices', { token })).body.devices).toHaveLength(1);
  });

  test('only wrong passwords count against an address, even when they are sent at once', async () => {
    const { server, signIn } = await startWithAnn({ limits: { addressFailures: 2 } });
    for (const { status } of await Promise.all([signIn(), signIn(), signIn()])) expect(status).toBe(200);
    const replies = await Promise.all(Array.from({ length: 5 }, () => signIn({ password: 'wrong' })));
    expect(replies.map(({ status }) => status).sort()).toEqual([401, 401, 429, 429, 429]);
    const { status, headers } = await signIn();
    expect([status, Number(headers['retry-after']) > 0]).toEqual([429, true]);
    const pair = async () => (await server.request('POST', '/pair', { body: { otp: 'wrong' } })).status;
    expect([await pair(), await pair(), await pair()]).toEqual([401, 401, 429]);
  });

  test('wrong passwords for one name are counted over all addresses', async () => {
    const { signIn } = await startWithAnn({ proxyCount: 1, limits: { nameFailures: 2 } });
    const guess = async (name, n) =>
      (await signIn({ name, password: 'wrong' }, { 'x-forwarded-for': `192.0.2.${n}` })).status;
    expect([
      await guess('ann', 1),
      await guess('ANN', 2),
      await guess('Ann', 3),
      await guess('bob', 3),
    ]).toEqual([401, 401, 429, 401]);
  });
});

describe('the cookie', () => {
  async function signInByLink(server: TestServer, headers = {}) {
    const code = await createLinkCode(server.context, server.ownerId);
    return server.request('POST', '/sessions/link', { body: { code }, headers });
  }

  test('is hidden from scripts and other sites, is named for its port, and is renewed by use', async () => {
    const server = await startTestServer();
    const reply = await signInByLink(server);
    const expected = `deskshop-session-${new URL(server.url).port}=${reply.body.token}; Max-Age=34560000; Path=/; HttpOnly; SameSite=Strict`;
    expect(reply.headers['set-cookie']).toEqual([expected]);
    const read = () => server.request('GET', '/account', { headers: { cookie: getCookie(reply) } });
    expect((await read()).headers['set-cookie']).toBeUndefined();
    server.clock.advance(60 * MINUTE);
    expect(await read()).toMatchObject({ status: 200, headers: { 'set-cookie': [expected] } });
  });

  test('is secure under https, and works through a proxy that changes Host', async () => {
    const server = await startTestServer({ publicUrl: 'https://desk.test/' });
    const reply = await signInByLink(server, { origin: 'https://desk.test' });
    expect(reply.headers['set-cookie'][0]).toContain('; Secure');
    const headers = { cookie: getCookie(reply), host: 'desk.test' };
    expect((await server.request('GET', '/account', { headers })).status).toBe(200);
    const direct = await signInByLink(server, { origin: new URL(server.url).origin });
    expect(direct.headers['set-cookie'][0]).not.toContain('Secure');
  });

  test('holds one session: signing in again ends the old one, and signing out removes it', async () => {
    const server = await startTestServer();
    const { origin } = new URL(server.url);
    const first = await signInByLink(server);
    const second = await signInByLink(server, { origin, cookie: getCookie(first) });
    expect((await server.request('GET', '/account', { token: first.body.token })).status).toBe(401);
    const out = await server.request('DELETE', '/sessions/current', {
      headers: { origin, cookie: getCookie(second) },
    });
    expect(out).toMatchObject({
      status: 204,
      headers: { 'set-cookie': [expect.stringContaining('Max-Age=0')] },
    });
    expect((await server.request('GET', '/account', { token: second.body.token })).status).toBe(401);
  });

  test('a device is named after its browser, and the one seen longest ago makes room', async () => {
    const server = await startTestServer({ limits: { devicesPerAccount: 2 } });
    for (const agent of [
      'curl/8',
      'Mozilla/5.0 (Linux; Android 14) Chrome/120 Safari/537',
      'Mozilla/5.0 (iPhone) Safari/604',
    ]) {
      server.clock.advance(MINUTE);
      await signInByLink(server, { 'user-agent': agent });
    }
    const { devices } = (await server.request('GET', '/devices', { token: server.ownerToken })).body;
    expect(devices.map(({ name }) => name)).toEqual(['Chrome on Android', 'Safari on iPhone']);
  });
});

test("the owner's link works once, for a day", async () => {
  const server = await startTestServer();
  const use = async (code) => (await server.request('POST', '/sessions/link', { body: { code } })).status;
  const [code, late] = [
    await createLinkCode(server.context, server.ownerId),
    await createLinkCode(server.context, server.ownerId),
  ];
  expect((await Promise.all([use(code), use(code)])).sort()).toEqual([200, 401]);
  server.clock.advance(24 * 60 * MINUTE);
  expect(await use(late)).toBe(401);
});

describe('pairing', () => {
  async function start(options = {}) {
    const server = await startTestServer(options);
    const ann = await server.addUser('ann');
    const refresh = async () =>
      pairingCodeSchema.parse((await server.request('GET', '/pair/refresh', ann)).body);
    const pair = (otp) => server.request('POST', '/pair', { body: { otp } });
    return { server, ann, refresh, pair };
  }

  test('a code adds one device to its account, with or without spaces', async () => {
    const { ann, refresh, pair } = await start();
    const { code, url } = await refresh();
    expect([code, url]).toEqual([expect.stringMatching(/^\d{6}$/), null]);
    expect((await pair(`${code.slice(0, 3)} ${code.slice(3)}`)).body.user.id).toBe(ann.id);
    expect((await pair(code)).status).toBe(401);
  });

  test('the link starts with the public URL', async () => {
    const { code, url } = await (await start({ publicUrl: 'https://desk.test/home/' })).refresh();
    expect(url).toBe(`https://desk.test/home/#pair=${code}`);
  });

  test('a code ends after ten minutes, with the next code, and with the device that showed it', async () => {
    const { server, ann, refresh, pair } = await start();
    const expired = await refresh();
    expect(Date.parse(expired.expiresAt)).toBe(server.clock.time + 10 * MINUTE);
    server.clock.advance(10 * MINUTE);
    expect((await pair(expired.code)).status).toBe(401);
    const [replaced, orphaned] = [await refresh(), await refresh()];
    expect((await pair(replaced.code)).status).toBe(401);
    await server.request('DELETE', '/sessions/current', ann);
    expect((await pair(orphaned.code)).status).toBe(401);
  });

  test.each([
    [4, 200],
    [5, 401],
  ])('after %i wrong guesses and a restart, the right code gets %i', async (guesses, status) => {
    const { server, refresh, pair } = await start();
    const { code } = await refresh();
    await Promise.all(Array.from({ length: guesses - 1 }, () => pair('wrong')));
    await server.restart();
    await pair('wrong');
    expect((await pair(code)).status).toBe(status);
    expect((await pair((await refresh()).code)).status).toBe(200);
  });
});
