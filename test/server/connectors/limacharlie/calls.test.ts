import { expect, test } from 'vitest';
import { advance } from '../helpers.ts';
import { setUp } from './set-up.ts';
import type { Handler } from './stand-in.ts';

test('actions become functions, which get checked parameters and one organization per user', async () => {
  const { server, extension, desk, scan } = await setUp();
  expect(desk.info.functions).toMatchObject([
    {
      name: 'scan',
      effect: 'write',
      description: 'Scans a host.',
      parameters: { required: ['host'], properties: { depth: { type: 'integer', maximum: 5, default: 2 } } },
    },
    { name: 'purge_all', effect: 'destructive' },
    { name: 'step' },
  ]);
  const { manifest } = await desk.readBundle();
  expect(manifest.commands.map(({ id }) => id)).toEqual(['scan', 'purge_all']);

  expect(await scan()).toEqual({ ok: true, data: { host: 'example.com', depth: 2 }, summary: 'Started.' });
  expect((await desk.call('scan', { depth: 6 })).error).toEqual({
    code: 'invalid_arguments',
    message: 'Depth must be at most 5. Fill in Host.',
  });
  await scan({}, await server.addUser('max').then(({ token }) => ({ token })));
  await server.restart();
  await scan();

  const [first, max, again, ...rest] = extension.list('scan');
  expect(rest).toEqual([]);
  expect(first).toMatchObject({
    version: 20221218,
    part: { config: { region: 'eu' }, org: { ident: 'owner' } },
  });
  expect(first.part.org.oid).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
  expect(again.part.org).toEqual(first.part.org);
  expect(max.part.org.oid).not.toBe(first.part.org.oid);
  expect(again.key).not.toBe(first.key);
  expect(extension.list('subscribe')).toEqual([]);
});

test('a wrong secret is named when the connector is added, and so is a URL of something else', async () => {
  const { server, settings, extension } = await setUp();
  const add = (changes) =>
    server.request('POST', '/connectors', {
      token: server.ownerToken,
      body: { ...settings, name: 'other', ...changes },
    });
  const refused = await add({ secret: 'not the secret' });
  expect(refused.body.error).toContain('the shared secret is wrong');
  expect(refused.status).not.toBe(401);
  extension.schema = { hello: 'world' };
  expect((await add({})).body.error).toContain('The reply has no schema');
  extension.handlers.schema_request = (_, response) => void response.destroy();
  expect((await add({})).body.error).toContain('if the shared secret is wrong');
});

test('the status decides what is sent again, under one key', async () => {
  const statuses = [500, 200, 400, 503, 500, 500];
  const { extension, desk, scan } = await setUp({
    scan() {
      const status = statuses.shift();
      return status === 200 ? { data: 'done' } : { status, error: `failed with ${status}` };
    },
  });
  expect((await scan()).data).toBe('done');
  expect((await scan()).error).toEqual({ code: 'extension_error', message: 'failed with 400' });
  expect((await scan()).error.message).toBe('failed with 500');
  const keys = extension.list('scan').map(({ key }) => key);
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 0, 2, 3, 3, 3]);
  expect((await desk.read()).status).toBe('ok');
});

test('a reply that cannot be used gets a clear error, and the next call works', async () => {
  const { extension, desk, scan } = await setUp({}, {}, { limits: { connectorCallMs: 1500 } });
  const send =
    (status: number, body: string, headers = {}): Handler =>
    (_, response) =>
      void response.writeHead(status, headers).end(body);
  const cases: [Handler, string, string][] = [
    [send(200, '<html>'), 'invalid_reply', 'not the JSON'],
    [send(200, '[1]'), 'invalid_reply', 'not the JSON'],
    [send(200, '{}'), 'invalid_reply', 'lc-ext-sig'],
    [send(200, ''), 'invalid_reply', 'lc-ext-sig'],
    [send(401, ''), 'request_failed', 'shared secret is wrong'],
    [send(404, 'Not found'), 'request_failed', 'status 404'],
    [send(307, '', { location: `${extension.url}/moved` }), 'request_failed', 'redirects'],
    [() => ({ data: 'x'.repeat(5 << 20) }), 'too_large', '4'],
    [() => undefined, 'timeout', '1.5 s'],
  ];
  for (const [handler, code, text] of cases) {
    extension.handlers.scan = handler;
    expect((await scan()).error).toEqual({ code, message: expect.stringContaining(text) });
  }
  expect(extension.list('scan')).toHaveLength(cases.length);
  // Opening the window does not reach the extension, so it says nothing about its health.
  await desk.view('getConfig');
  expect((await desk.read()).status).toBe('failing');
  delete extension.handlers.scan;
  expect((await scan()).ok).toBe(true);
  expect((await desk.read()).status).toBe('ok');
});

test("heartbeats set the status, and Go's bare answer is a good one", async () => {
  const { server, extension, desk } = await setUp({ heartbeat: () => ({ error: 'out of disk' }) });
  const beat = async () => {
    advance(server, 300_000);
    return desk.read();
  };
  await expect
    .poll(beat)
    .toMatchObject({ status: 'failing', problem: expect.stringContaining('out of disk') });
  extension.handlers.heartbeat = (_, response) => void response.end('{}\n');
  await expect.poll(beat).toMatchObject({ status: 'ok' });
});
