import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { OAuth2Server } from 'oauth2-mock-server';
import { removeScratch, scratch } from '../../cli/sources.ts';
import { run } from '../cli/shell.ts';
import { CLI, expect, open, reload, serve } from '../harness.ts';
import { callApi, test } from './account-helpers.ts';

const SERVER_TAG = 'meta[name="deskshop-server"]';

test.afterAll(removeScratch);

const readUser = (page) => page.evaluate(async () => (await (await fetch('/api/v1/account')).json()).user);

test('serve prints its address and link, stops cleanly, and keeps its token', async ({ startServer }) => {
  const args = ['--data', join(scratch(), 'data')];
  const first = await startServer(args);
  expect(
    first
      .output()
      .split('\n')
      .filter((line) => /^[^{]/.test(line)),
  ).toEqual([
    `Deskshop is at ${first.url}`,
    expect.stringContaining(`${first.url}#sign-in=`),
    `Its data is in ${first.dataDir}`,
  ]);
  const token = first.readOwnerToken();
  const [code] = await first.stop('SIGINT');
  // Windows has no signals, and ends a process at once.
  if (process.platform !== 'win32') expect(code).toBe(0);
  expect((await callApi(await startServer(args), 'GET', '/account', { token })).status).toBe(200);
});

test('files are served under any host name, and the API is not', async ({ site }) => {
  async function getStatus(path) {
    const [response] = await once(get(site + path, { headers: { host: 'other.test' } }), 'response');
    return response.resume().statusCode;
  }
  expect(await Promise.all(['', 'catalog/v1/registry.json', 'api/v1/health'].map(getStatus))).toEqual([
    200, 200, 403,
  ]);
});

test('--static serves only files, and stores nothing', async () => {
  const server = await serve(['serve', '--static']);
  try {
    expect(await (await fetch(server.url)).text()).not.toContain('deskshop-server');
    expect((await fetch(`${server.url}api/v1/health`)).status).toBe(404);
    expect(server.output()).not.toContain('sign-in');
    expect(readdirSync(server.dataDir)).toEqual([]);
  } finally {
    await server.stop();
  }
});

test('a second serve on the same port points to the first, and opens no database', async ({ site }) => {
  const data = join(scratch(), 'data');
  const second = await run(process.execPath, [CLI, 'serve', '--port', new URL(site).port, '--data', data]);
  expect(second).toMatchObject({ code: 1, err: expect.stringContaining(`already running at ${site}`) });
  expect(existsSync(data)).toBe(false);
});

test('the page still knows of its server when the service worker starts it', async ({
  startServer,
  openDevice,
}) => {
  const server = await startServer();
  const page = await openDevice(server.url, { serviceWorkers: 'allow' });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await server.stop();
  await reload(page);
  await expect(page.locator(SERVER_TAG)).toHaveAttribute('content', '1');
});

test('one browser stays signed in to two servers on one host', async ({ startServer, page }) => {
  const servers = [await startServer(), await startServer()];
  for (const server of servers) {
    await open(page, server.getSignInLink());
    await expect.poll(() => readUser(page)).toBeDefined();
  }
  for (const server of servers) {
    await open(page, server.url);
    expect(await readUser(page)).toEqual((await (await callApi(server, 'GET', '/account')).json()).user);
  }
});

test('the cookies survive the trip to a provider on another site', async ({ startServer, page }) => {
  const provider = new OAuth2Server();
  await provider.issuer.keys.generate('RS256');
  await provider.start(0, '127.0.0.1');
  try {
    const issuer = `http://localhost:${provider.address().port}`;
    provider.issuer.url = issuer;
    const env = { DESKSHOP_OIDC_ISSUER: issuer, DESKSHOP_OIDC_CLIENT_ID: 'desk', DESKSHOP_OIDC_SIGN_UP: '1' };
    const server = await startServer([], env);
    const started = await page.request.get(`${server.url}api/v1/oidc/start`, { maxRedirects: 0 });
    // A real provider shows a form, so the way back starts from a page of its own.
    await page.goto(`${issuer}/jwks`);
    await page.evaluate((url) => location.assign(url), started.headers().location);
    await page.waitForURL(({ origin }) => `${origin}/` === server.url);
    expect(await readUser(page)).toMatchObject({ role: 'member' });
  } finally {
    await provider.stop();
  }
});
