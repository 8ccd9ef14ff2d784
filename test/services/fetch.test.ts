// @vitest-environment happy-dom
import { afterEach, expect, test, vi } from 'vitest';
import { getBundleIdentity } from '../../src/services/fetch/bundle-identity.ts';
import createFetchService from '../../src/services/fetch/service.ts';
import { createRequestQueue } from '../../src/services/helpers/request-queue.ts';

afterEach(() => vi.unstubAllGlobals());

test('a credential follows a catalog over its updates, and an upload only while its files are the same', () => {
  vi.stubGlobal('location', new URL('https://desk.example/home/'));
  const identify = (record) =>
    getBundleIdentity({ manifest: { slug: 'reader' }, hash: 'abc', ...record }).publisher;
  const catalog = 'https://shop.example/registry.json';
  expect(identify({ catalog, publisher: 'key:first' })).toBe('key:first');
  expect(identify({ catalog, publisher: 'unsigned' })).toBe(`catalog:${catalog}`);
  expect(identify({ catalog: 'https://desk.example/home/catalog/registry.json' })).toBe(
    'catalog:catalog/registry.json',
  );
  expect([identify({ catalog, publisher: 'backup' }), identify({ publisher: 'upload' })]).toEqual([
    'hash:abc',
    'hash:abc',
  ]);
});

test("a bundle's slow requests leave room for another's, and one that is aborted while it waits is not sent", async () => {
  const enqueue = createRequestQueue();
  const controller = new AbortController();
  const finishers = [];
  const slow = () => new Promise((resolve) => finishers.push(resolve));
  const waiting = [1, 2, 3, 4].map(() => enqueue('slow', controller.signal, slow).catch(({ name }) => name));
  expect(await enqueue('quick', new AbortController().signal, async () => 'done')).toBe('done');
  await expect.poll(() => finishers.length).toBe(3);
  controller.abort();
  for (const finish of finishers) finish('sent');
  expect(await Promise.all(waiting)).toEqual(['sent', 'sent', 'sent', 'AbortError']);
});

test('with no server, plain http on an https page is explained, and a credential or an icon is refused', async () => {
  vi.stubGlobal('location', new URL('https://desk.example/'));
  const { handlers } = createFetchService({});
  const caller = { has: () => true, signal: new AbortController().signal };
  const send = (url) => handlers.send(caller, { id: 1, url, method: 'GET', headers: [] });
  expect((await send('http://nas.example/')).likelyFailure.message).toContain('plain http');
  expect([await send('https://nas.example/'), await send('http://localhost:8080/')]).toEqual([{}, {}]);
  await expect(send(`https://nas.example/?deskshop-credential-${'0'.repeat(32)}`)).rejects.toMatchObject({
    code: 'credential_unavailable',
  });
  await expect(handlers.getIcon(caller, { url: 'https://nas.example/' })).rejects.toMatchObject({
    code: 'not_available',
  });
});
