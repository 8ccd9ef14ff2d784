import { expect, test, vi } from 'vitest';
import { createManifest, openTab } from './rig.ts';

async function setUp() {
  const { host, start } = await openTab([createManifest('inbox', { routes: ['/wp/v2/posts'] })]);
  const readRoute = vi.fn(async () => ({ body: [{ id: 1 }], total: 1 }));
  host.hostData = { readRoute };
  const { wordpress, record } = await start('inbox');
  record.grants.push('route:/wp/v2/posts');
  return { host, readRoute, record, get: wordpress.get };
}

test('a declared route and its items are read while they are granted', async () => {
  const { get, readRoute, record } = await setUp();
  expect(await get('/wp/v2/posts', { per_page: 5, _fields: 'id' })).toEqual({ body: [{ id: 1 }], total: 1 });
  await get('/wp/v2/posts/12');
  expect(readRoute.mock.calls).toEqual([
    ['/wp/v2/posts', { per_page: '5', _fields: 'id' }],
    ['/wp/v2/posts/12', {}],
  ]);
  record.grants.length = 0;
  await expect(get('/wp/v2/posts')).rejects.toMatchObject({ code: 'permission_denied' });
});

test('no path or parameter leads to another route or verb', async () => {
  const { get, readRoute, record } = await setUp();
  record.grants.push('route:/wp/v2/users');
  for (const route of ['/wp/v2/users', '/wp/v2/posts-x', '/wp/v2/posts/1/revisions']) {
    await expect(get(route)).rejects.toMatchObject({ code: 'permission_denied' });
  }
  for (const route of ['/wp/v2/posts/../users', '/wp/v2/posts?x=1', '/wp/v2/posts/%2e%2e', '//example.com']) {
    await expect(get(route)).rejects.toMatchObject({ code: 'invalid_arguments' });
  }
  for (const name of ['_method', '.method', ' method', 'rest_route', 'rest.route', 'rest[route', '_embed']) {
    await expect(get('/wp/v2/posts', { [name]: 'x' })).rejects.toMatchObject({ code: 'invalid_arguments' });
  }
  expect(readRoute).not.toHaveBeenCalled();
});

test('reads are limited, and outside WordPress there are none', async () => {
  const { get, host } = await setUp();
  for (let n = 0; n < 60; n++) await get('/wp/v2/posts');
  await expect(get('/wp/v2/posts')).rejects.toMatchObject({ code: 'rate_limited' });
  host.hostData = {};
  await expect(get('/wp/v2/posts')).rejects.toMatchObject({ code: 'not_available' });
});
