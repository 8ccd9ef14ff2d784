// @vitest-environment happy-dom
import { afterEach, expect, test, vi } from 'vitest';
import { createHandlerCaller } from '../../../src/formats/chatons/guest-handler.ts';
import { createManifest, openTab } from '../../services/rig.ts';

afterEach(() => vi.useRealTimers());

const never = () => new Promise(() => {});
const failure = (code, words = '') => ({
  ok: false,
  error: { code, message: expect.stringContaining(words) },
});

async function setUp(load, capabilities = ['events.publish', 'host.projects.read']) {
  const extra = { extensionId: '@acme/mail', capabilities };
  const { host, start } = await openTab([
    createManifest('mail', { permissions: ['events', 'projects'], extra }),
    createManifest('listener', { permissions: ['events'] }),
  ]);
  const { guest } = await start('mail');
  guest.ctx.storage = new Map();
  Object.assign(guest, { busy() {}, fail: vi.fn() });
  return { host, start, fail: guest.fail, call: createHandlerCaller(guest, load) };
}

test.each([
  [
    { ok: true, data: 0 },
    { ok: true, data: 0 },
  ],
  [{ ok: true }, { ok: true, data: null }],
  [
    { ok: true, count: 2 },
    { ok: true, count: 2, data: { count: 2 } },
  ],
  [[1], { ok: true, data: [1] }],
  [undefined, { ok: true, data: null }],
  [{ ok: false, error: 'No' }, failure('internal', 'No')],
  [{ ok: false }, failure('internal', 'gave no reason')],
  [
    { ok: false, error: { code: 'any', message: 'No', pending: true } },
    { ok: false, error: { code: 'any', message: 'No', pending: true } },
  ],
])('the result %j reaches the caller as %j', async (result, envelope) => {
  const { call } = await setUp(async () => () => result);
  expect(await call('send', {})).toEqual(envelope);
});

test('calls overlap on one loaded handler, and one that throws harms no other', async () => {
  let release = (_) => {};
  const load = vi.fn(async () => (name, payload, ctx) => {
    if (name === 'wait') return new Promise((resolve) => (release = resolve));
    return name === 'database' ? ctx.getDb() : release([payload, ctx.extensionId]);
  });
  const { call, fail } = await setUp(load);
  const waiting = call('wait', null);
  expect(await call('database', null)).toEqual(failure('internal', 'getDb is not available'));
  await call('release', 1);
  expect(await waiting).toEqual({ ok: true, data: [1, '@acme/mail'] });
  expect(load).toHaveBeenCalledOnce();
  expect(fail).not.toHaveBeenCalled();
});

test('ctx publishes events and checks capabilities', async () => {
  const { call, start } = await setUp(async () => (name, args, ctx) => ctx[name]('@acme/other', ...args));
  const heard = vi.fn();
  await (await start('listener')).events.subscribe('extension.sent', heard);
  expect(await call('hostCall', ['projects.list'])).toEqual({ ok: true, data: [] });
  expect(await call('publishAutomationEvent', ['sent', 7])).toEqual({
    ok: true,
    data: { messageId: expect.any(String), deduplicated: false },
  });
  await expect.poll(() => heard.mock.calls.map(([payload]) => payload)).toEqual([7]);
  for (const name of ['a.b', '', 'a'.repeat(101), 5])
    expect(await call('publishAutomationEvent', [name])).toEqual(failure('invalid_args'));
  expect(await call('storageKvGet', ['key'])).toEqual(failure('unauthorized', 'storage.kv'));
});

test.each([
  [never, 10_000, 'could not be loaded. It did not finish within 10 s'],
  [async () => never, 60_000, 'send did not finish within 60 s'],
  [() => Promise.reject(new Error('Oops')), 0, 'could not be loaded. Oops'],
])(
  'a handler that is too slow or cannot load is answered for, then ended (%#)',
  async (load, delay, words) => {
    const { call, fail } = await setUp(load);
    vi.useFakeTimers();
    const result = call('send', null);
    await vi.advanceTimersByTimeAsync(delay);
    vi.useRealTimers();
    expect(await result).toEqual(failure('internal', words));
    await expect.poll(() => fail.mock.calls.length).toBe(1);
  },
);

test('a ctx call that gets no answer rejects', async () => {
  const { host, call } = await setUp(async () => (_name, _payload, ctx) => ctx.hostCall('', 'projects.list'));
  host.hostData.projects = never;
  vi.useFakeTimers();
  const result = call('send', null);
  await vi.advanceTimersByTimeAsync(30_000);
  expect(await result).toEqual(failure('internal', 'ctx.hostCall did not finish within 30 s'));
});
