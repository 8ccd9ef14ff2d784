// @vitest-environment happy-dom
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { withAppRoutes } from '../../../src/formats/odd/app-routes.ts';

const STORE = '/odd/v1/apps/store/notes';

function setUp({ full = false } = {}) {
  const values = new Map([['other', 1]]);
  const storage = {
    get: (key) => values.get(key) ?? null,
    set: (key, value) => !full && Boolean(values.set(key, value)),
    remove: (key) => values.delete(key),
    keys: () => [...values.keys()],
  };
  const next = vi.fn(async () => new Response('passed on'));
  const report = vi.fn();
  const fetch = withAppRoutes(next, { ctx: { storage, pluginUrl: 'https://bundle.invalid/' }, report });
  const put = (url, value) => fetch(url, { method: 'PUT', body: JSON.stringify({ value }) });
  const get = async (url) => (await fetch(url)).json();
  return { values, report, fetch, put, get };
}

test('values are saved, listed, deleted and cleared, and nothing else is touched', async () => {
  const { values, fetch, put, get } = setUp();
  expect(await get(`${STORE}/Pages`)).toEqual({ value: null });
  await put(`${STORE}/Pages`, [1, 2]);
  await put(`${STORE}/a%2Fb`, false);
  expect(await get(`/wp-json${STORE}/Pages?x=1`)).toEqual({ value: [1, 2] });
  expect(await get(`/?rest_route=${STORE}`)).toEqual(['Pages', 'a/b']);
  await fetch(`${STORE}/Pages`, { method: 'DELETE' });
  expect(await get(`${STORE}/`)).toEqual(['a/b']);
  await fetch(STORE, { method: 'DELETE' });
  expect([...values]).toEqual([['other', 1]]);
});

test('a save is stored before fetch returns, so that one made while closing counts', () => {
  const { values, put } = setUp();
  void put(`${STORE}/late`, 'x'.repeat(100_000));
  expect(values.size).toBe(2);
});

test('a Request works as well as a URL', async () => {
  const { fetch, get } = setUp();
  await fetch(new Request(`https://bundle.invalid${STORE}/k`, { method: 'PUT', body: '{"value":7}' }));
  expect(await get(`${STORE}/k`)).toEqual({ value: 7 });
});

test('a bad body, a missing key and a full quota are rejected', async () => {
  const { fetch, put } = setUp({ full: true });
  expect((await fetch(`${STORE}/k`, { method: 'PUT', body: 'oops' })).status).toBe(400);
  expect((await put(STORE, 1)).status).toBe(405);
  expect(await (await put(`${STORE}/k`, 1)).json()).toMatchObject({ code: 'quota_exceeded' });
});

test('errors reach the log, and other requests are passed on', async () => {
  const { fetch, report } = setUp();
  await fetch('/odd/v1/apps/runtime/errors', { method: 'POST', body: '{"message":"Boom","stack":"at x"}' });
  expect(report.mock.calls[0][0]).toMatchObject({ message: 'Boom', stack: 'at x' });
  for (const url of ['./data.json', `https://example.com${STORE}/k`, 'http://']) {
    expect(await (await fetch(url)).text()).toBe('passed on');
  }
});

test('any key and value come back', async () => {
  const key = fc.string({ minLength: 1, unit: 'grapheme' }).filter((text) => !/^\.\.?$/.test(text));
  await fc.assert(
    fc.asyncProperty(key, fc.jsonValue(), async (name, value) => {
      const { put, get } = setUp();
      const url = `${STORE}/${encodeURIComponent(name)}`;
      await put(url, value);
      expect(JSON.stringify(await get(url))).toBe(JSON.stringify({ value }));
      expect(await get(STORE)).toEqual([name]);
    }),
    { seed: 1, numRuns: 50 },
  );
});
