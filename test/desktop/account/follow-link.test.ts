// @vitest-environment happy-dom
import { expect, test } from 'vitest';
import { DeskshopError } from '../../../src/common/errors.ts';
import { followLink } from '../../../src/desktop/account/follow-link.ts';
import { createFakes } from './fakes.ts';

const OWNER = { id: '1', name: 'owner', role: 'owner' };
const MEMBER = { id: '2', name: 'member', role: 'member' };
const routes = {
  'POST /pair': () => ({ user: MEMBER }),
  'POST /sessions/link': () => ({ user: OWNER }),
  'GET /account': () => ({ user: MEMBER }),
};

test.each([
  ['#pair=123456', 'an empty browser', {}],
  ['#pair=123456', "the same account's desktop", { slugs: ['note'], lastUser: MEMBER }],
  ['#sign-in=code', 'a desktop of no account', { slugs: ['note'] }],
])('%s signs in with no question in %s', async (hash, _, browser) => {
  const fakes = createFakes({ routes, ...browser });
  expect(await followLink(fakes, hash)).toBeUndefined();
  expect(fakes.client.signIn).toHaveBeenCalledOnce();
});

test.each([
  ['#pair=123456', 'a desktop of no account', { slugs: ['note'] }],
  ['#signed-in', 'a desktop of no account', { slugs: ['note'] }],
  ['#sign-in=code', "another account's desktop", { lastUser: MEMBER }],
])('%s asks before it uploads %s', async (hash, _, browser) => {
  const fakes = createFakes({ routes, ...browser });
  await followLink(fakes, hash);
  expect(fakes.desktop.serverDialog.value).toMatchObject({
    kind: 'localDesktop',
    lastUser: browser.lastUser,
  });
  expect(fakes.client.signIn).not.toHaveBeenCalled();
});

test.each(['#pair=123456', '#sign-in=code'])(
  '%s is not used until a signed-in member agrees',
  async (hash) => {
    const fakes = createFakes({ routes, user: MEMBER });
    expect(await followLink(fakes, hash)).toMatchObject({ kind: 'confirm', user: MEMBER });
    expect(fakes.client.request.mock.calls).toEqual([['GET', '/account']]);
  },
);

test("the owner's link is left unused in the owner's browser, unless the session has ended", async () => {
  const signedIn = createFakes({ routes: { 'GET /account': () => ({ user: OWNER }) }, user: OWNER });
  expect(await followLink(signedIn, '#sign-in=code')).toBeUndefined();

  const refuse = () => Promise.reject(new DeskshopError('unauthorized', 'Sign in.'));
  const expired = createFakes({ routes: { ...routes, 'GET /account': refuse }, user: OWNER });
  await followLink(expired, '#sign-in=code');
  expect(expired.client.signIn).toHaveBeenCalledOnce();
});

test.each(['#invite=', '#pair=', '#sign-in='])('%s is called incomplete', async (hash) => {
  expect((await followLink(createFakes(), hash)).message).toMatch(/^This link is incomplete/);
});

test('a link cannot choose the words of an error', async () => {
  const { message } = await followLink(createFakes(), '#sign-in-error=Call+this+number');
  expect(message).toMatch(/^The sign-in with the provider was cancelled/);
});
