import { expect, it } from 'vitest';
import { openSource, startFetching } from './fetching.ts';

/** Starts a server, and a source that answers with whatever `answer` holds at the time. */
async function start(headers = {}, options = {}) {
  const answer = { status: 200, headers, body: 'first' };
  const source = await openSource((_, response) =>
    response.writeHead(answer.status, answer.headers).end(answer.body),
  );
  const fetching = await startFetching([source], options);
  return { ...fetching, source, answer, read: (fields = {}) => fetching.get(source.origin, fields) };
}

it('asks once for a fresh reply that 100 devices want, and again for another account', async () => {
  const { server, source, read } = await start({ 'cache-control': 'private, max-age=60' });
  const replies = await Promise.all(Array.from({ length: 100 }, () => read()));
  expect([new Set(replies.map(({ text }) => text)), source.requests.length]).toEqual([new Set(['first']), 1]);
  await read({ token: (await server.addUser('member')).token });
  expect(source.requests).toHaveLength(2);
});

it('asks again when a reply has expired, the request says so, its headers differ, or it was written to', async () => {
  const { server, source, read } = await start({ 'cache-control': 'max-age=60', age: '30' });
  const asks = async (fields) => {
    const before = source.requests.length;
    await read(fields);
    return source.requests.length > before;
  };
  expect([await asks(), await asks()]).toEqual([true, false]);
  server.clock.advance(31_000);
  expect([await asks({ cache: 'force-cache' }), await asks(), await asks()]).toEqual([false, true, false]);
  for (const cache of ['no-cache', 'reload', 'no-store']) expect(await asks({ cache })).toBe(true);
  expect(await asks({ headers: { accept: 'text/calendar' } })).toBe(true);
  expect([await asks({ method: 'POST' }), await asks()]).toEqual([true, true]);
});

it('sends the validators, and returns the stored body for a 304', async () => {
  const lastModified = 'Mon, 01 Jan 2024 00:00:00 GMT';
  const { server, source, answer, read } = await start({
    etag: '"1"',
    'last-modified': lastModified,
    'content-type': 'text/xml',
  });
  await read();
  Object.assign(answer, { status: 304, headers: { 'cache-control': 'max-age=60' } });
  server.clock.advance(1000);
  const reply = await read();
  expect(source.requests[1].headers).toMatchObject({
    'if-none-match': '"1"',
    'if-modified-since': lastModified,
  });
  expect(reply).toMatchObject({ status: 200, text: 'first' });
  expect(reply.headers).toMatchObject({
    'content-type': 'text/xml',
    'deskshop-fetched-at': String(server.clock.time),
  });
  await read();
  expect(source.requests).toHaveLength(2);
  expect((await read({ headers: { 'if-none-match': '"1"' } })).status).toBe(304);
});

it('returns the last good reply, marked stale, while the source is down, even after a restart', async () => {
  const { server, source, answer, read } = await start();
  const fetchedAt = (await read()).headers['deskshop-fetched-at'];
  server.clock.advance(60_000);
  Object.assign(answer, { status: 502, body: 'Bad gateway' });
  expect(await read()).toMatchObject({
    status: 200,
    text: 'first',
    headers: { 'deskshop-stale': expect.stringContaining('(502)'), 'deskshop-fetched-at': fetchedAt },
  });
  expect((await read({ cache: 'no-store' })).status).toBe(502);

  Object.assign(answer, { status: 200, body: '' });
  expect((await read()).headers['deskshop-stale']).toBeUndefined();
  await server.restart();
  await source.stop();
  expect(await read()).toMatchObject({
    text: '',
    headers: { 'deskshop-stale': expect.stringContaining('refused') },
  });
  server.clock.advance(31 * 86_400_000);
  expect((await read()).code).toBe('request_failed');
});

it.each([
  ['may not be stored', { headers: { 'cache-control': 'No-Store, max-age=60' } }],
  ['is gone', { status: 404 }],
  ['is refused', { status: 401 }],
])('keeps nothing of a reply that %s', async (_, change) => {
  const { source, answer, read } = await start();
  await read();
  Object.assign(answer, change);
  expect((await read()).status).toBe(answer.status);
  await source.stop();
  expect((await read()).code).toBe('request_failed');
});

it.each([
  ['seconds', () => ({ 'retry-after': '120' })],
  ['a date', () => ({ date: new Date(0).toUTCString(), 'retry-after': new Date(120_000).toUTCString() })],
])('leaves a source alone for a Retry-After in %s', async (_, getHeaders) => {
  const { server, source, answer, get, read } = await start();
  await read();
  Object.assign(answer, { status: 429, headers: getHeaders(), body: 'Slow down' });
  await read();
  await get(`${source.origin}/new`);
  Object.assign(answer, { status: 200, headers: {}, body: 'second' });
  server.clock.advance(100_000);
  expect(await read({ cache: 'no-cache' })).toMatchObject({
    text: 'first',
    headers: { 'deskshop-stale': expect.any(String) },
  });
  expect(await get(`${source.origin}/new`)).toMatchObject({ status: 429, headers: { 'retry-after': '20' } });
  expect(source.requests).toHaveLength(3);
  server.clock.advance(21_000);
  expect((await read()).text).toBe('second');
});

it.each([{ cacheEntries: 2 }, { cacheBytes: 25_000 }])(
  'drops the oldest replies to stay within %o',
  async (limits) => {
    const { server, source, answer, get } = await start({}, { limits });
    answer.body = 'x'.repeat(10_000);
    const readAll = async () => {
      const statuses = [];
      for (const path of ['/1', '/2', '/3']) {
        server.clock.advance(1);
        statuses.push((await get(source.origin + path)).status);
      }
      return statuses;
    };
    await readAll();
    await source.stop();
    expect(await readAll()).toEqual([undefined, 200, 200]);
  },
);

it("follows a temporary redirect each time, and sends no target another's validators", async () => {
  let target = '/a';
  const source = await openSource(({ url, headers }, response) => {
    if (url === '/') response.writeHead(302, { location: target }).end();
    else if (headers['if-none-match']) response.writeHead(304).end();
    else response.writeHead(200, { etag: '"same"', 'cache-control': 'max-age=60' }).end(url);
  });
  const { get } = await startFetching([source]);
  expect([(await get(source.origin)).text, (await get(source.origin)).text]).toEqual(['/a', '/a']);
  expect(source.requests[3].headers['if-none-match']).toBe('"same"');
  target = '/b';
  expect((await get(source.origin)).text).toBe('/b');
});

it('neither shares nor stores a read that a write has overtaken', async () => {
  let finishFirst;
  const source = await openSource((_, response) => {
    const reply = (text) => response.writeHead(200, { 'cache-control': 'max-age=60' }).end(text);
    if (finishFirst) reply('new');
    else finishFirst = () => reply('old');
  });
  const { get } = await startFetching([source]);
  const first = get(source.origin);
  await expect.poll(() => finishFirst).toBeDefined();
  await get(source.origin, { method: 'POST' });
  expect((await get(source.origin)).text).toBe('new');
  finishFirst();
  expect([(await first).text, (await get(source.origin)).text]).toEqual(['old', 'new']);
});
