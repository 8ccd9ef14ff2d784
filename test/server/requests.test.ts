import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { getClientAddress, getSharedUrl } from '../../src/server/http/addresses.ts';
import { getCounters } from '../../src/server/metrics/counters.ts';
import { startTestServer } from './harness.ts';

vi.mock('node:os', async (importOriginal) => ({
  ...(await importOriginal()),
  networkInterfaces: () => ({
    lo: [{ family: 'IPv4', internal: true, address: '127.0.0.1' }],
    docker0: [{ family: 'IPv4', internal: false, address: '172.17.0.1' }],
    wlan0: [{ family: 'IPv4', internal: false, address: '192.168.1.5' }],
  }),
}));

const JSON_TYPE = { 'content-type': 'application/json' };

describe('where a request comes from', () => {
  test('Host must be an address, a local name or the public one', async () => {
    const server = await startTestServer({ publicUrl: 'https://desk.test/' });
    const getStatus = async (host) => (await server.request('GET', '/health', { headers: { host } })).status;
    for (const host of ['localhost:1', 'a.localhost', '192.168.1.5:4173', '[::1]:80', 'desk.test']) {
      expect(await getStatus(host), host).toBe(200);
    }
    for (const host of [
      'other.test',
      'localhost.other.test',
      '127.0.0.1.other.test',
      'notlocalhost',
      'a.desk.test',
    ]) {
      expect(await getStatus(host), host).toBe(403);
    }
  });

  test("the cookie works only from the desktop's own page", async () => {
    const server = await startTestServer();
    const { origin, port } = new URL(server.url);
    const cookie = `deskshop-session-${port}=${(await server.addUser('ann')).token}`;
    const write = async (headers) =>
      (await server.request('POST', '/tokens', { body: { name: 'a' }, headers: { cookie, ...headers } }))
        .status;
    expect(await write({ origin, 'sec-fetch-site': 'same-origin' })).toBe(201);
    // A browser sends no Sec-Fetch headers to a plain-http address on the LAN.
    expect(await write({ origin })).toBe(201);
    expect((await server.request('GET', '/account', { headers: { cookie } })).status).toBe(200);
    for (const headers of [
      {},
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { origin, 'sec-fetch-site': 'same-site' },
    ]) {
      expect(await write(headers), JSON.stringify(headers)).toBe(403);
    }
  });

  test('the plain-http twin of an https address is another origin', async () => {
    const server = await startTestServer({ publicUrl: 'https://desk.test/' });
    const headers = { host: 'desk.test', origin: 'http://desk.test' };
    expect((await server.request('GET', '/health', { headers })).status).toBe(403);
  });

  test('X-Forwarded-For counts only as far as there are proxies, and IPv6 counts by network', () => {
    const getAddress = (forwarded, proxies) =>
      getClientAddress(
        { headers: { 'x-forwarded-for': forwarded }, socket: { remoteAddress: '::ffff:10.0.0.1' } },
        proxies,
      );
    expect(getAddress('192.0.2.1', 0)).toBe('10.0.0.1');
    expect(getAddress('192.0.2.1, 192.0.2.2', 1)).toBe('192.0.2.2');
    expect(getAddress(undefined, 1)).toBe('10.0.0.1');
    expect(getAddress('2001:db8::1', 1)).toBe(getAddress('2001:db8:0:0:5:6:7:8', 1));
    expect(getAddress('2001:db8::1', 1)).not.toBe(getAddress('2001:db8:0:1::1', 1));
  });

  test.each([
    ['127.0.0.1', undefined],
    ['localhost', undefined],
    ['0.0.0.0', 'http://192.168.1.5:4173/'],
    ['fd00::5', 'http://[fd00::5]:4173/'],
  ])('other devices reach a server on %s at %s', (host, url) => {
    expect(getSharedUrl({ host, port: 4173 })).toBe(url);
  });
});

test('replies are private, and an unknown route or a preflight gets a plain error', async () => {
  const server = await startTestServer();
  const replies = [
    await server.request('GET', '/health'),
    await server.request('GET', '/absent'),
    await server.request('OPTIONS', '/account'),
  ];
  expect(replies.map(({ status, body }) => [status, body.code])).toEqual([
    [200, undefined],
    [404, 'not_found'],
    [405, 'invalid_arguments'],
  ]);
  for (const { headers } of replies) {
    expect(headers).toMatchObject({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    expect(Object.keys(headers).join()).not.toContain('access-control');
  }
});

test('a client that offers HTTP/2 is answered over HTTP/1.1', async () => {
  const server = await startTestServer();
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  const reply = await server.request('POST', '/tokens', {
    token: server.ownerToken,
    body: { name: 'java' },
    headers,
  });
  expect(reply).toMatchObject({ status: 201, body: { name: 'java' } });
});

describe('bodies', () => {
  test('a bad one is refused with the reason', async () => {
    const server = await startTestServer({ limits: { jsonItems: 10 } });
    const nest = (depth) => `{"name":"a","x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
    const cases = [
      [
        '{"name":"a"}',
        { 'content-type': 'application/x-www-form-urlencoded' },
        415,
        'Content-Type: application/json',
      ],
      ['{"name":"a"}', {}, 415, 'must be JSON'],
      ['{"name":', JSON_TYPE, 400, 'not valid JSON'],
      [Buffer.from('{"name":"\xff"}', 'latin1'), JSON_TYPE, 400, 'not valid JSON'],
      ['', {}, 400, 'name: '],
      ['{"name":"a","scope":"root"}', JSON_TYPE, 400, 'scope: '],
      ['{"name":"a\\u0000"}', JSON_TYPE, 400, 'control characters'],
      [nest(101), JSON_TYPE, 400, 'nests more than 100'],
      [JSON.stringify(Array(11).fill(0)), JSON_TYPE, 413, 'more than 10 items'],
      [' '.repeat(65_537), { ...JSON_TYPE, 'transfer-encoding': 'chunked' }, 413, '65536 bytes'],
    ];
    const send = (rawBody, headers) =>
      server.request('POST', '/tokens', { token: server.ownerToken, rawBody, headers });
    for (const [rawBody, headers, status, reason] of cases) {
      expect(await send(rawBody, headers), reason).toMatchObject({
        status,
        body: { error: expect.stringContaining(reason) },
      });
    }
    for (const text of [nest(100), JSON.stringify({ name: 'a', x: `\\"${'[,'.repeat(200)}` })]) {
      expect((await send(text, JSON_TYPE)).status).toBe(201);
    }
    expect((await server.request('DELETE', '/tokens/a%00', { token: server.ownerToken })).status).toBe(400);
  });

  test('a stranger, or a length over the limit, is refused before any of the body is sent', async () => {
    const server = await startTestServer();
    async function announce(token) {
      const headers = { ...JSON_TYPE, 'content-length': 1e9, authorization: `Bearer ${token}` };
      const outgoing = request(`${server.url}api/v1/tokens`, { method: 'POST', headers });
      outgoing.flushHeaders();
      const [{ statusCode }] = await once(outgoing, 'response');
      outgoing.destroy();
      return statusCode;
    }
    expect([await announce('wrong'), await announce(server.ownerToken)]).toEqual([401, 413]);
  });
});

describe('a client that stalls', () => {
  const LARGE = new Uint8Array(16 * 2 ** 20);

  async function start(accountTransferBytes, extraFeatures = []) {
    const server = await startTestServer({ limits: { accountTransferBytes }, extraFeatures });
    const ann = await server.addUser('ann');
    const path = `/streams/${ann.id}/files/${'a'.repeat(64)}`;
    await server.request('PUT', path, { ...ann, rawBody: LARGE });
    /** Sends requests on one connection, and reads nothing. */
    function stall(requests, header = '') {
      const socket = connect(Number(new URL(server.url).port), '127.0.0.1').pause();
      onTestFinished(() => void socket.destroy());
      const headers = `Host: localhost\r\nAuthorization: Bearer ${ann.token}\r\n${header}`;
      socket.write(
        requests.map((each) => `${each.replace(' ', ' /api/v1')} HTTP/1.1\r\n${headers}\r\n`).join(''),
      );
      return socket;
    }
    const waitFor = (status, target) =>
      expect
        .poll(async () => (await server.request('GET', target, ann)).status, { timeout: 20_000 })
        .toBe(status);
    return { server, ann, path, stall, waitFor };
  }

  test('holds only so much memory, and keeps nothing small from being answered', async () => {
    const { server, ann, path, stall, waitFor } = await start(LARGE.length);
    const reading = stall([`GET ${path}`]);
    await once(reading, 'readable');
    expect((await server.request('GET', path, ann)).status).toBe(429);
    expect((await server.request('GET', '/account', ann)).status).toBe(200);
    const ownPath = path.replace(ann.id, server.ownerId);
    expect((await server.request('PUT', ownPath, { token: server.ownerToken, rawBody: LARGE })).status).toBe(
      204,
    );
    reading.destroy();
    await waitFor(200, path);

    const uploads = [1, 2].map(() => stall([`PUT ${path}`], `Content-Length: ${LARGE.length}\r\n`));
    const [refusal] = await Promise.race(uploads.map((socket) => once(socket.resume(), 'data')));
    expect(String(refusal)).toMatch(/^HTTP\/1.1 429/);
  });

  test('is never told to repeat a request that has taken effect', async () => {
    const route = { method: 'post', path: '/large', summary: 'Change', access: 'user', rawResponse: '*/*' };
    const addRoutes = (api) => api.route(route, () => new Response(LARGE));
    const { server, ann, path, stall } = await start(LARGE.length, [{ name: 'large', addRoutes }]);
    await once(stall([`GET ${path}`]), 'readable');
    const changing = stall(['POST /large']);
    await once(changing, 'readable');
    expect(String(changing.read(12))).toBe('HTTP/1.1 200');
    const dropped = await server.request('POST', '/large', ann);
    expect([dropped.status, dropped.body.code, dropped.headers['retry-after']]).toEqual([
      409,
      'reply_dropped',
      undefined,
    ]);
  });

  test('frees the place of an export that was waiting behind other replies', async () => {
    const { server, path, stall, waitFor } = await start(Infinity);
    const socket = stall([...Array(3).fill(`GET ${path}`), 'GET /account/export']);
    const listAnswered = () => getCounters(server.context).routes.map(({ route }) => route);
    await expect.poll(listAnswered, { timeout: 20_000 }).toContain('/account/export');
    await waitFor(429, '/account/export');
    socket.destroy();
    await waitFor(200, '/account/export');
  });
});

test('each account has its own request rate, which strangers do not use up', async () => {
  const server = await startTestServer({ limits: { accountRequests: 3, addressRequests: 2 } });
  const ann = await server.addUser('ann');
  async function getStatuses(token, count) {
    const replies = await Promise.all(
      Array.from({ length: count }, () => server.request('GET', '/account', { token })),
    );
    return replies.map(({ status }) => status).sort();
  }
  expect(await getStatuses('wrong', 3)).toEqual([401, 401, 429]);
  expect(await getStatuses(ann.token, 4)).toEqual([200, 200, 200, 429]);
  expect(await server.request('GET', '/account', await server.addDevice(ann.id))).toMatchObject({
    body: { code: 'rate_limited' },
    headers: { 'retry-after': expect.stringMatching(/^\d+$/) },
  });
  expect(await getStatuses(server.ownerToken, 1)).toEqual([200]);
});

test('requests that arrive together are each answered as the owner of their token', async () => {
  const server = await startTestServer();
  const users = [await server.addUser('ann'), await server.addUser('ben')];
  const callers = Array.from({ length: 30 }, (_, index) => users[index % 3]);
  const replies = await Promise.all(
    callers.map((user) => server.request('GET', '/account', { token: user?.token ?? 'dsk_unknown' })),
  );
  expect(replies.map(({ status, body }) => body.user?.id ?? status)).toEqual(
    callers.map((user) => user?.id ?? 401),
  );
});
