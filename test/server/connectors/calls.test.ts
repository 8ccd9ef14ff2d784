import { expect, test, vi } from 'vitest';
import { DeskshopError } from '../../../src/common/errors.ts';
import { guessEffect } from '../../../src/server/connectors/results.ts';
import { startTestServer } from '../harness.ts';
import { RECORDS, useStandIn, WAIT } from './stand-in.ts';

test('records are per user, in order, within a quota, and can be downloaded', async () => {
  const server = await startTestServer({ limits: { connectorDataBytes: 1000 } });
  const fake = await useStandIn(RECORDS).add(server);
  const ann = await server.addUser('ann');
  for (const id of ['z', 'a\0\ud800', 'z']) await fake.call('put', { id, value: id }, ann);
  const expected = [
    ['z', 'z'],
    ['a\0\ud800', 'a\0\ud800'],
  ];
  expect([(await fake.call('list')).data, (await fake.call('drop', { id: 'z' })).data]).toEqual([[], false]);
  expect((await fake.call('list', {}, ann)).data).toEqual(expected);
  const { body } = await server.request('GET', '/connectors/Fake_One/records', ann);
  expect(body).toMatchObject({
    version: 1,
    collections: { notes: expected.map(([id, value]) => ({ id, value })) },
  });

  const large = { id: 'large', value: 'x'.repeat(700) };
  expect((await fake.call('put', large, ann)).error.code).toBe('quota_exceeded');
  expect((await fake.read()).status).toBe('ok');
  await fake.call('drop', { id: 'z' }, ann);
  expect((await fake.call('put', large, ann)).ok).toBe(true);
});

test('a user is subscribed once, before their first call', async () => {
  const standIn = useStandIn({ count: () => standIn.heard.length });
  const fake = await standIn.add(await startTestServer());
  expect(await Promise.all([fake.call('count'), fake.call('count')])).toEqual(
    Array(2).fill({ ok: true, data: 1 }),
  );
  expect(standIn.heard).toEqual([['subscribe', 'owner']]);
});

test('a refused subscription stops the call, and is tried again with the next', async () => {
  const ping = vi.fn();
  const subscribe = vi.fn().mockResolvedValue({ ok: true, data: null });
  subscribe.mockResolvedValueOnce({ ok: false, error: { code: 'no', message: 'No seats.' } });
  const fake = await useStandIn({ ping }, { subscribe }).add(await startTestServer());
  expect((await fake.call('ping')).error.message).toBe('Fake_One could not be set up for you. No seats.');
  expect(ping).not.toHaveBeenCalled();
  expect((await fake.call('ping')).ok).toBe(true);
});

test('a destructive function does not run for a caller who has yet to confirm', async () => {
  const wipe = vi.fn();
  const fake = await useStandIn({ wipe, ping() {} }).add(await startTestServer());
  expect((await fake.call('wipe', {}, { needsConfirmation: true })).error.code).toBe('confirmation_required');
  expect(wipe).not.toHaveBeenCalled();
  expect((await fake.call('ping', {}, { needsConfirmation: true })).ok).toBe(true);
  expect((await fake.call('wipe')).ok).toBe(true);
  expect((await fake.call('constructor')).error.code).toBe('not_found');
});

test.each([
  ['deleteAll', 'destructive'],
  ['cache.PURGE', 'destructive'],
  ['list_deleted', 'write'],
  ['get_dropdown', 'write'],
])('%s is taken as %s', (name, effect) => expect(guessEffect(name)).toBe(effect));

test('a connector that hangs is given up on, and holds up no other user or connector', async () => {
  const signals = [];
  const standIn = useStandIn({
    hang: (_params, _host, { signal }) => new Promise(() => signals.push(signal)),
    ping() {},
  });
  const server = await startTestServer({ limits: { concurrentConnectorCalls: 2 } });
  const [slow, other] = [await standIn.add(server), await standIn.add(server, { name: 'other' })];
  const hanging = [slow.call('hang'), slow.call('hang')];
  await vi.waitFor(() => expect(signals).toHaveLength(2), WAIT);
  expect((await slow.call('ping')).error.code).toBe('rate_limited');
  expect((await slow.call('ping', {}, await server.addUser('ann'))).ok).toBe(true);
  expect((await other.call('ping')).ok).toBe(true);

  server.context.config.limits.connectorCallMs = 10;
  expect((await other.call('hang')).error.code).toBe('timeout');
  expect([signals[2].aborted, (await other.read()).status]).toEqual([true, 'failing']);
  await server.request('DELETE', '/connectors/Fake_One', { token: server.ownerToken });
  for (const result of await Promise.all(hanging)) expect(result.error.message).toContain('was stopped');
});

test("errors hide secrets, a bug's details go only to the log, and each user sees their own calls", async () => {
  const server = await startTestServer({ limits: { connectorCallBytes: 1000 } });
  const fake = await useStandIn({
    leak() {
      throw new DeskshopError('request_failed', 'Refused shared-secret.');
    },
    bug: () => undefined.length,
    huge: () => 'x'.repeat(2000),
  }).add(server);
  const ann = await server.addUser('ann');
  expect((await fake.call('leak', {}, ann)).error.message).toBe('Refused [hidden].');
  expect((await fake.call('bug', {}, ann)).error.message).not.toContain('undefined');
  expect((await fake.call('huge', {}, ann)).error.code).toBe('too_large');
  expect((await fake.readActivity(ann.token)).calls).toMatchObject([
    { name: 'huge' },
    { name: 'bug' },
    { name: 'leak', error: 'Refused [hidden].' },
    { name: 'subscribe' },
  ]);
  expect(await fake.readActivity()).toEqual({ calls: [], log: [expect.stringContaining('TypeError')] });
});

test("events reach only their user's sockets, and a notification waits for one device", async () => {
  const server = await startTestServer();
  const fake = await useStandIn({
    async tell({ data }, host) {
      host.emit({ name: 'told', data });
      await host.notify('Done');
    },
  }).add(server);
  const ann = await server.addUser('ann');
  const [own, other] = await Promise.all(
    [ann.token, server.ownerToken].map((token) => server.openSocket('/connector-events', { token })),
  );
  await fake.call('tell', { data: 1 }, ann);
  await fake.call('tell', { data: 'x'.repeat(5000) }, ann);
  await vi.waitFor(() => expect(own.messages).toHaveLength(5), WAIT);
  expect(own.messages.flatMap(({ event }) => event ?? [])).toEqual([
    { name: 'told', data: 1 },
    { name: 'told' },
  ]);
  expect(other.messages).toEqual([{ type: 'missed' }]);

  const take = async (token) =>
    (await server.request('POST', '/connector-notifications/take', { token })).body.notifications;
  expect(await take(server.ownerToken)).toEqual([]);
  expect(await take(ann.token)).toEqual(Array(2).fill({ connector: 'Fake_One', text: 'Done' }));
  expect(await take(ann.token)).toEqual([]);
});

test('a failure shows no key from the URL, not even to a view, and a deep result is refused', async () => {
  const leak = {
    ok: false,
    error: { code: 'no', message: 'Bad key-in-the-url' },
    viewData: 'key-in-the-url',
  };
  const deep = { ok: true, data: JSON.parse('['.repeat(1e5) + ']'.repeat(1e5)) };
  const standIn = useStandIn({ leak() {}, deep() {} }, { call: async (name) => ({ leak, deep })[name] });
  const fake = await standIn.add(await startTestServer(), { url: 'https://example.org/?k=key-in-the-url' });
  expect(await fake.call('leak', {}, { fromView: true })).toEqual({
    ok: false,
    error: { code: 'no', message: 'Bad [hidden]' },
  });
  expect((await fake.call('deep')).error.message).toContain('nested too deeply');
});
