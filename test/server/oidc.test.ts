import { OAuth2Server } from 'oauth2-mock-server';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { getCookie, startTestServer } from './harness.ts';

const provider = new OAuth2Server();
let claims = {};

beforeAll(async () => {
  await provider.issuer.keys.generate('RS256');
  await provider.start(0, '127.0.0.1');
  provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
  provider.service.on('beforeTokenSigning', (token) => Object.assign(token.payload, claims));
});
afterAll(() => provider.stop());

async function start(settings = {}) {
  const oidc = {
    issuer: provider.issuer.url,
    clientId: 'desk-shop',
    clientSecret: 'secret',
    name: 'Mock',
    allowSignUp: false,
    ...settings,
  };
  const server = await startTestServer({ oidc });
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());

  /** Goes to the provider as a browser would, and returns the way back. */
  async function begin(query = '', token?) {
    const headers = token && { cookie: `deskshop-session-${new URL(server.url).port}=${token}` };
    const started = await server.request('GET', `/oidc/start${query}`, { headers });
    const answer = await fetch(started.headers.location, { redirect: 'manual' });
    return {
      sent: new URL(started.headers.location).searchParams,
      cookie: getCookie(started),
      search: new URL(answer.headers.get('location')).search,
    };
  }

  async function finish({ cookie, search }, identity) {
    claims = identity;
    const headers = { cookie, 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' };
    const reply = await server.request('GET', `/oidc/callback${search}`, { headers });
    const account = await server.request('GET', '/account', { headers: { cookie: getCookie(reply) } });
    return { location: reply.headers.location, ...account.body };
  }

  const signIn = async (identity, query?, token?) => finish(await begin(query, token), identity);
  return { server, begin, finish, signIn, log };
}

test('someone unknown needs an invitation, and then signs in without one', async () => {
  const { server, begin, signIn } = await start();
  const bob = { sub: '1', preferred_username: 'bob' };
  expect((await server.request('GET', '/health')).body.oidcProvider).toBe('Mock');
  expect(await signIn(bob)).toMatchObject({ location: '/#sign-in-error=no_account', code: 'unauthorized' });

  const { url } = (
    await server.request('POST', '/invitations', { token: server.ownerToken, body: { role: 'admin' } })
  ).body;
  const query = `?invitation=${url.split('=')[1]}`;
  expect((await begin(query)).sent.get('code_challenge_method')).toBe('S256');
  const joined = await signIn(bob, query);
  expect(joined).toMatchObject({
    location: '/#signed-in',
    user: { name: 'bob', role: 'admin' },
    hasOidc: true,
    hasPassword: false,
  });
  expect((await signIn({ sub: '1', preferred_username: 'robert' })).user).toEqual(joined.user);
  expect((await server.request('GET', `/oidc/start${query}`)).headers.location).toBe(
    '/#sign-in-error=invalid_invitation',
  );
});

test('with sign-up on, a name that is taken gives a new account', async () => {
  const { signIn } = await start({ allowSignUp: true });
  expect((await signIn({ sub: '1', preferred_username: 'Owner' })).user).toMatchObject({
    name: 'Owner 2',
    role: 'member',
  });
  expect((await signIn({ sub: '2' })).user.name).toBe('user');
});

test('a signed-in user links an identity that nobody else has', async () => {
  const { server, begin, finish, signIn } = await start();
  const [ann, bob] = [await server.addUser('ann'), await server.addUser('bob')];
  expect((await signIn({ sub: '1' }, '?link=1', ann.token)).location).toBe('/#signed-in');
  expect((await signIn({ sub: '1' }, '?link=1', bob.token)).location).toBe('/#sign-in-error=already_linked');
  expect((await server.request('GET', '/oidc/start?link=1')).headers.location).toBe(
    '/#sign-in-error=oidc_failed',
  );

  const pending = await begin('?link=1', bob.token);
  expect((await signIn({ sub: '1' }, '', bob.token)).user.id).toBe(ann.id);
  // That sign-in replaced the session that asked for the link.
  expect((await finish(pending, { sub: '2' })).location).toBe('/#sign-in-error=oidc_failed');
});

test('a reply counts once, in time, in the browser that asked, and with its own nonce', async () => {
  const { server, begin, finish } = await start({ allowSignUp: true });
  const refused = { location: '/#sign-in-error=oidc_failed', code: 'unauthorized' };
  const identity = { sub: '1' };
  expect(await finish({ ...(await begin()), cookie: '' }, identity)).toMatchObject(refused);
  expect(await finish({ ...(await begin()), cookie: (await begin()).cookie }, identity)).toMatchObject(
    refused,
  );
  expect(await finish(await begin(), { ...identity, nonce: 'other' })).toMatchObject(refused);
  expect(await finish(await begin(), { ...identity, aud: 'other' })).toMatchObject(refused);
  const [used, late] = [await begin(), await begin()];
  expect((await finish(used, identity)).location).toBe('/#signed-in');
  expect(await finish(used, identity)).toMatchObject(refused);
  server.clock.advance(15 * 60_000);
  expect(await finish(late, identity)).toMatchObject(refused);
});

test('a provider that does not answer fails the sign-in, and is logged', async () => {
  const { server, log } = await start({ issuer: `${provider.issuer.url}/missing` });
  expect((await server.request('GET', '/oidc/start')).headers.location).toBe('/#sign-in-error=oidc_failed');
  expect(log.mock.calls[0][0]).toContain('OpenID Connect failed');
});
