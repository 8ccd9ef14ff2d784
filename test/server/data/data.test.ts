import { expect, test } from 'vitest';
import { startWithClient } from '../sync/client.ts';

const card = (number, order, fields = {}) => ({ widgetId: 'odd/gauge', number, order, ...fields });

async function start(cards = { 'card/one': card(1, 1) }, options?) {
  const started = await startWithClient(options);
  await started.client.write(cards);
  const put = (path, rawBody, rest = {}) => started.call('PUT', `/data/${path}`, { rawBody, ...rest });
  return { ...started, put };
}

test('a value is written, read and removed, whatever content type curl gives it', async () => {
  const { client, call, put } = await start();
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  expect((await put('gauge/a%2Fb%20%C3%BC', '{ "celsius": 21.5 }', { headers })).status).toBe(204);
  expect(await client.read('data/gauge/one/')).toEqual({ 'a/b ü': { celsius: 21.5 } });
  expect(await call('GET', '/data/gauge/a%2Fb%20%C3%BC')).toMatchObject({
    status: 200,
    body: { celsius: 21.5 },
  });
  expect((await call('DELETE', '/data/gauge/a%2Fb%20%C3%BC')).status).toBe(204);
  expect(await call('GET', '/data/gauge/a%2Fb%20%C3%BC')).toMatchObject({
    status: 404,
    body: { code: 'not_found' },
  });
  expect(await client.read('data/')).toEqual({});
});

test.each([
  ['', 'one'],
  ['?card=2', 'two'],
  ['?card=odd/gauge%232', 'two'],
  ['?card=3', 'joined'],
  ['?card=joined', 'joined'],
])('"%s" chooses the card that the desktop shows under that name', async (query, id) => {
  const { client, put } = await start({
    'card/removed': card(1, 0, { status: 'removed' }),
    'card/bad-number': card({ toString: 1 }, 0),
    'card/bad-order': card(1, { toString: 1 }),
    'card/two': card(2, 1),
    'card/one': card(1, 2),
    'card/joined': card(1, 3),
  });
  await put(`gauge/n${query}`, '1');
  expect(await client.read('data/gauge/')).toEqual({ [`${id}/n`]: 1 });
});

test.each([
  ['widget', 'one'],
  ['app', 'acme.dial'],
])('the id in the manifest of an installed %s finds its data', async (type, space) => {
  const { user, client, call, put } = await start({ 'card/one': card(1, 1, { widgetId: 'acme.dial' }) });
  const hash = 'a'.repeat(64);
  await call('PUT', `/streams/${user.id}/files/${hash}?id=acme.dial&type=${type}`, { rawBody: 'zip' });
  await client.write({ 'install/gauge': { hash } });
  await put('gauge/n', '1');
  expect(await client.read('data/gauge/')).toEqual({ [`${space}/n`]: 1 });
});

test.each([
  ['a widget with no card', 'clock/n', '1', 404, 'Add the widget'],
  ['a card that is not there', 'gauge/n?card=7', '1', 404, 'numbers 1'],
  ['text that is not JSON', 'gauge/n', 'hello', 400, 'not valid JSON'],
  ['no body', 'gauge/n', '', 400, 'not valid JSON'],
  ['deep nesting', 'gauge/n', '['.repeat(5000), 400, 'nests'],
  ["more than the account's quota", 'gauge/n', `"${'x'.repeat(2 ** 20)}"`, 413, '1 MiB on the server'],
])('%s is refused', async (_, path, body, status, cause) => {
  const { client, put } = await start(undefined, { quotaBytes: 2 ** 20 });
  const reply = await put(path, body);
  expect([reply.status, reply.body.error]).toEqual([status, expect.stringContaining(cause)]);
  expect(await client.read('data/')).toEqual({});
});

test("a script cannot fill a widget's storage past its 10 MiB", async () => {
  const { put } = await start();
  const text = `"${'x'.repeat(6 * 2 ** 20)}"`;
  expect((await put('gauge/a', text)).status).toBe(204);
  expect(await put('gauge/b', text)).toMatchObject({ status: 413, body: { code: 'quota_exceeded' } });
});

test("what a script overwrites is in the history, and its own write there has the token's name", async () => {
  const { server, client, call, put } = await start();
  const { token } = (await call('POST', '/tokens', { body: { name: 'Sensor', scope: 'data' } })).body;
  await client.write({ 'data/gauge/one/n': 1 });
  for (const value of ['2', '3']) {
    server.clock.advance(60_000);
    await put('gauge/n', value, { token });
  }
  const { entries } = (await call('GET', '/history?slug=gauge&card=one')).body;
  expect(entries.map(({ deviceName }) => deviceName)).toEqual(['Sensor', 'Test device']);
});
