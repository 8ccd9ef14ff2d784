import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { createOutboundClient } from '../../src/server/outbound/client.ts';
import { openSource, startFetching } from './fetching.ts';

const hello = (_request, response) => response.end('hello');
const redirectTo =
  (getLocation, status = 302) =>
  (request, response) =>
    response.writeHead(status, { location: getLocation(request) }).end();

describe('a request', () => {
  it('goes out with its method, headers and body, and without what a page may not set', async () => {
    const source = await openSource((_request, response) => {
      const headers = { 'x-answer': ['a', 'b'], 'set-cookie': 'id=1', 'deskshop-stale': 'forged' };
      response.writeHead(201, 'Made', headers).end('é');
    });
    const { get } = await startFetching([source]);
    const headers = { 'X-Own': '1', Cookie: 'a=b', Host: 'other', 'User-Agent': 'x', 'X-Forwarded-For': '1' };
    const reply = await get(`${source.origin}/a?b=c#d`, { method: 'PUT', headers, body: btoa('sent') });

    expect(reply).toMatchObject({
      status: 201,
      statusText: 'Made',
      text: 'é',
      url: `${source.origin}/a?b=c`,
    });
    expect(reply.headers).toMatchObject({ 'x-answer': 'a, b', 'content-length': '2' });
    expect(Object.keys(reply.headers).filter((name) => /cookie|stale/.test(name))).toEqual([]);
    const [sent] = source.requests;
    expect(sent).toMatchObject({ method: 'PUT', url: '/a?b=c', body: 'sent' });
    expect(sent.headers).toMatchObject({ 'x-own': '1', host: `127.0.0.1:${source.port}` });
    expect(sent.headers['user-agent']).toContain('Deskshop/');
    expect(Object.keys(sent.headers).filter((name) => /cookie|forwarded|authorization/.test(name))).toEqual(
      [],
    );
  });

  it('is refused, with the cause, if it is malformed', async () => {
    const source = await openSource(hello);
    const { get, call } = await startFetching([source]);
    expect((await call('POST', '/fetch', { url: 'file:///etc/hosts' })).status).toBe(400);
    expect((await call('POST', '/fetch', { url: source.origin, method: 'CONNECT' })).status).toBe(400);
    expect((await get(source.origin, { headers: { a: 'b\r\nc: d' } })).message).toContain('header');
    expect((await get(source.origin, { body: btoa('x') })).message).toContain('cannot have a body');
    const withPassword = await get(source.origin.replace('//', '//name:hunter2@'));
    expect(withPassword.message).toContain('as a credential');
    expect(withPassword.raw).not.toContain('hunter2');
    expect(source.requests).toEqual([]);
  });

  it('says why a source could not be read', async () => {
    const closed = await openSource(hello);
    const source = await openSource(({ url, socket }, response) => {
      if (url === '/garbled') socket.end('this is not HTTP\r\n\r\n');
      else if (url === '/damaged') response.writeHead(200, { 'content-encoding': 'gzip' }).end('not gzip');
      else response.writeHead(200, { 'content-length': 100 }).write('a', () => socket.destroy());
    });
    const secure = { origin: source.origin.replace('http', 'https') };
    const { get } = await startFetching([closed, source, secure]);
    await closed.stop();
    expect((await get(closed.origin)).message).toContain('refused the connection');
    expect((await get(`${source.origin}/garbled`)).message).toContain('valid HTTP');
    expect((await get(`${source.origin}/damaged`)).message).toContain('damaged');
    expect((await get(`${source.origin}/cut`)).message).toContain('closed the connection');
    expect((await get(secure.origin)).message).toContain('does not speak https');
  });

  it('gets nothing from the API itself, even with a token', async () => {
    const { server, call, get } = await startFetching([]);
    await call('POST', '/allowed-origins', { origin: new URL(server.url).origin });
    const headers = { authorization: `Bearer ${server.ownerToken}` };
    expect((await get(`${server.url}api/v1/account`, { headers })).status).toBe(403);
  });

  it("waits for only so many of an account's sources at once", async () => {
    const waiting = [];
    const source = await openSource((_request, response) => waiting.push(response));
    const { get } = await startFetching([source], { limits: { concurrentFetches: 1 } });
    const first = get(`${source.origin}/1`);
    await expect.poll(() => waiting.length).toBe(1);
    expect((await get(`${source.origin}/2`)).code).toBe('rate_limited');
    waiting[0].end();
    expect((await first).status).toBe(200);
  });
});

describe('a reply', () => {
  it.each([
    ['gzip', gzipSync('hello')],
    ['gzip', gzipSync('hello').subarray(0, -8)],
    ['deflate', deflateSync('hello')],
    ['deflate', deflateRawSync('hello')],
    ['br', brotliCompressSync('hello')],
    ['utf-8', 'hello'],
    ['gzip, br', brotliCompressSync(gzipSync('hello'))],
    [['utf-8', 'gzip'], gzipSync('hello')],
  ])('is decoded from %s', async (encoding, bytes) => {
    const source = await openSource((_, response) =>
      response.writeHead(200, { 'content-encoding': encoding }).end(bytes),
    );
    const { get } = await startFetching([source]);
    expect((await get(source.origin)).text).toBe('hello');
    expect((await get(source.origin, { method: 'HEAD' })).status).toBe(200);
  });

  it('is refused if it is too large, whether it says so, never ends or is compressed', async () => {
    let closed = 0;
    const source = await openSource(({ url }, response) => {
      response.on('close', () => closed++);
      const flood = () => response.write(Buffer.alloc(65_536), (error) => error || setImmediate(flood));
      if (url === '/declared') response.writeHead(200, { 'content-length': 2 ** 30 }).flushHeaders();
      else if (url === '/endless') flood();
      else response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(2 ** 22)));
    });
    const { get } = await startFetching([source], { limits: { fetchReplyBytes: 2 ** 20 } });
    for (const path of ['/declared', '/endless', '/bomb']) {
      const { code, message } = await get(source.origin + path);
      expect([code, message]).toEqual(['too_large', expect.stringContaining('more than 1 MiB')]);
    }
    await expect.poll(() => closed).toBe(3);
  });

  it('may state a length without having a body', async () => {
    const source = await openSource(({ url, socket }) =>
      socket.write(`HTTP/1.1 ${url.slice(1)} OK\r\nContent-Length: 5\r\n\r\n`),
    );
    const { get } = await startFetching([source]);
    for (const status of [204, 304]) expect((await get(`${source.origin}/${status}`)).status).toBe(status);
    expect((await get(`${source.origin}/200`, { method: 'HEAD' })).headers['content-length']).toBe('5');
  });

  it('may have long headers', async () => {
    const policy = 'a'.repeat(30_000);
    const source = await openSource((_, response) => response.writeHead(200, { 'x-policy': policy }).end());
    const { get } = await startFetching([source]);
    expect((await get(source.origin)).headers['x-policy']).toBe(policy);
  });

  it('is given up if it never starts or never ends', async () => {
    const source = await openSource(({ url }, response) => url === '/drip' && response.write('.'));
    const { get } = await startFetching([source], { limits: { fetchTimeoutMs: 100 } });
    for (const path of ['/silent', '/drip']) expect((await get(source.origin + path)).code).toBe('timeout');
  });
});

describe('a private address', () => {
  it('is reached only while an administrator allows its origin, by number or by name', async () => {
    const source = await openSource((_, response) =>
      response.writeHead(200, { 'cache-control': 'max-age=60' }).end(),
    );
    const { server, call, get } = await startFetching([]);
    const { origin } = source;
    const member = await server.addUser('member');
    expect(await get(origin)).toMatchObject({ code: 'private_address', origin });
    expect((await get(`http://localhost:${source.port}`)).code).toBe('private_address');
    expect((await call('POST', '/allowed-origins', { origin }, member.token)).status).toBe(403);
    expect(source.requests).toEqual([]);

    await call('POST', '/allowed-origins/requests', { origin }, member.token);
    expect((await call('GET', '/allowed-origins')).body.requests).toMatchObject([
      { origin, userName: 'member' },
    ]);
    await call('POST', '/allowed-origins', { origin });
    expect((await call('GET', '/allowed-origins')).body).toEqual({
      origins: [{ origin, isFixed: false }],
      requests: [],
    });
    expect((await get(origin, { token: member.token })).status).toBe(200);
    expect((await get(`http://localhost:${source.port}`)).code).toBe('private_address');

    // Neither the open connection nor the fresh reply outlives the approval.
    await call('DELETE', `/allowed-origins?origin=${encodeURIComponent(origin)}`);
    for (const cache of ['default', 'no-store'])
      expect((await get(origin, { token: member.token, cache })).code).toBe('private_address');
    expect(source.requests).toHaveLength(1);
  });

  it('is allowed only as a whole origin, and one from a flag stays', async () => {
    const source = await openSource(hello);
    const { call } = await startFetching([source]);
    for (const origin of [`${source.origin}/path`, 'http://*.lan', '127.0.0.1', 'ws://127.0.0.1'])
      expect((await call('POST', '/allowed-origins', { origin })).status).toBe(400);
    expect((await call('DELETE', `/allowed-origins?origin=${source.origin}`)).status).toBe(409);
  });

  it('is reached by a redirect only if it is both granted and allowed', async () => {
    const [allowed, other] = [await openSource(hello), await openSource(hello)];
    const source = await openSource(redirectTo(({ url }) => (url === '/allowed' ? allowed : other).origin));
    const { get } = await startFetching([source, allowed]);
    const grantedOrigins = [allowed.origin, other.origin];
    expect(await get(`${source.origin}/allowed`)).toMatchObject({
      code: 'permission_denied',
      origin: allowed.origin,
    });
    expect(await get(source.origin, { grantedOrigins })).toMatchObject({
      code: 'private_address',
      origin: other.origin,
    });
    expect([allowed.requests, other.requests]).toEqual([[], []]);
    expect(await get(`${source.origin}/allowed`, { grantedOrigins })).toMatchObject({
      text: 'hello',
      redirected: true,
      url: `${allowed.origin}/`,
    });
  });

  // The rules are replaced here, so that a loopback server can stand for a public or a link-local one.
  it.each([
    ['public', 200, 1],
    ['forbidden', 'forbidden_address', 0],
  ])('is told from a %s one as the connection opens', async (kind, outcome, count) => {
    const target = await openSource(hello);
    const source = await openSource(redirectTo(() => target.origin));
    const { server } = await startFetching([]);
    const send = createOutboundClient(server.context, () => kind);
    const options = { assertPrivateAllowed: () => Promise.reject(new Error('Nothing here is private.')) };
    const result = await send({ url: source.origin, method: 'GET', headers: {} }, options).catch(
      (error) => error,
    );
    expect([result.status ?? result.code, source.requests.length, target.requests.length]).toEqual([
      outcome,
      count,
      count,
    ]);
  });
});

describe('a redirect', () => {
  it.each([
    [302, 'GET', ''],
    [303, 'GET', ''],
    [307, 'POST', 'sent'],
  ])('with %i makes a POST a %s', async (status, method, body) => {
    const source = await openSource((request, response) =>
      request.url === '/'
        ? redirectTo(() => Buffer.from('/é').toString('latin1'), status)(request, response)
        : response.end(),
    );
    const { get } = await startFetching([source]);
    await get(source.origin, { method: 'POST', body: btoa('sent') });
    expect(source.requests[1]).toMatchObject({ method, body, url: '/%c3%a9' });
  });

  it('may name its address twice', async () => {
    const source = await openSource(({ url }, response) =>
      url === '/' ? response.writeHead(302, { location: ['/new', '/new'] }).end() : response.end(url),
    );
    const { get } = await startFetching([source]);
    expect((await get(source.origin)).text).toBe('/new');
  });

  it('is not followed for ever, out of the web, or if the request says not to', async () => {
    const source = await openSource(redirectTo(({ url }) => (url === '/file' ? 'file:///etc/hosts' : '/')));
    const { get } = await startFetching([source]);
    expect((await get(source.origin)).message).toContain('keeps redirecting');
    expect((await get(`${source.origin}/file`)).message).toContain('not a web address');
    expect((await get(source.origin, { redirect: 'error' })).code).toBe('request_failed');
    expect(await get(source.origin, { redirect: 'manual' })).toMatchObject({
      status: 302,
      headers: { location: '/' },
    });
  });
});
