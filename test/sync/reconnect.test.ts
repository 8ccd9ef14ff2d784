import { signal } from '@preact/signals';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createHttp } from '../../src/sync/http.ts';
import { startScheduler } from '../../src/sync/scheduler.ts';

vi.mock('../../src/sync/push.ts', () => ({
  fillOutbox: () => new Promise(() => {}),
  listOutbox: async () => [],
}));
vi.mock('../../src/sync/rounds.ts', () => ({
  syncAll: async ({ http }, revision) => http.request('POST', '/sync', { revision }),
}));

const DEVICES = 400;
let sockets;
let requests;
let reply;
let lifetime;

beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  // Multiples of the golden ratio cover the range evenly.
  let count = 0;
  vi.spyOn(Math, 'random').mockImplementation(() => (++count * 0.618_033_988_75) % 1);
  [sockets, requests, lifetime] = [[], [], new AbortController()];
  reply = () => Response.json({});
  class FakeSocket {
    time = Date.now();
    constructor() {
      sockets.push(this);
    }
    close() {}
  }
  vi.stubGlobal('WebSocket', FakeSocket);
  for (const name of ['navigator', 'document']) vi.stubGlobal(name, { addEventListener() {} });
  for (const name of ['addEventListener', 'reportError']) vi.stubGlobal(name, () => {});
});
afterEach(() => {
  lifetime.abort();
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const announce = (socket, revision) => socket.onmessage({ data: JSON.stringify({ revision }) });

/** Returns devices that are connected and have synced, with nothing recorded yet. */
async function startDevices(count) {
  const http = createHttp('http://server.test/', async (_, { body }) => {
    requests.push({ time: Date.now(), ...JSON.parse(body) });
    return reply();
  });
  const devices = Array.from({ length: count }, () => {
    const [outboxCommits, status] = [signal(0), signal({ state: 'synced', pending: 0 })];
    const context = { http, store: { outboxCommits }, failures: new Map() };
    startScheduler(context, {
      user: { id: 'ann' },
      status,
      refresh() {},
      signal: AbortSignal.any([lifetime.signal]),
    });
    const socket = sockets.pop();
    announce(socket, 1);
    return { socket, status, write: () => outboxCommits.value++ };
  });
  await vi.advanceTimersByTimeAsync(0);
  requests = [];
  return devices;
}

/** Returns the most events in one tenth of a second. */
function findPeak(events) {
  const counts = [];
  for (const { time } of events) counts[Math.floor(time / 100)] = (counts[Math.floor(time / 100)] ?? 0) + 1;
  return Math.max(...Object.values(counts));
}

test('the devices of a node that stops come back over five seconds, and send nothing before that', async () => {
  for (const { socket } of await startDevices(DEVICES)) socket.onclose({ code: 1006 });
  await vi.advanceTimersByTimeAsync(5000);
  expect([sockets.length, requests.length]).toEqual([DEVICES, 0]);
  expect(findPeak(sockets)).toBeLessThan(DEVICES / 25);
});

test.each([502, 503, 504])("after a proxy's %i, devices are offline and retry apart", async (status) => {
  const devices = await startDevices(DEVICES);
  reply = () => new Response('<h1>Bad Gateway</h1>', { status });
  for (const { write } of devices) write();
  await vi.advanceTimersByTimeAsync(999);
  expect(devices[0].status.value.state).toBe('offline');
  [requests, reply] = [[], () => Response.json({})];
  await vi.advanceTimersByTimeAsync(2001);
  expect(requests).toHaveLength(DEVICES);
  expect(findPeak(requests)).toBeLessThan(DEVICES / 12);
  expect(devices[0].status.value.state).toBe('synced');
});

test('devices wait for Retry-After even while the user types, and then come back apart', async () => {
  const devices = await startDevices(DEVICES);
  reply = () =>
    Response.json(
      { code: 'not_available', error: 'Away.' },
      { status: 503, headers: { 'Retry-After': '5' } },
    );
  for (let second = 0; second < 5; second++) {
    for (const { write } of devices) write();
    await vi.advanceTimersByTimeAsync(999);
  }
  expect(requests).toHaveLength(DEVICES);
  expect(devices[0].status.value).toMatchObject({ state: 'error', message: 'Away.' });
  [requests, reply] = [[], () => Response.json({})];
  await vi.advanceTimersByTimeAsync(5005);
  expect(requests).toHaveLength(DEVICES);
  expect(findPeak(requests)).toBeLessThan(DEVICES / 25);
});

test('a socket that is never greeted is replaced, and a revoked one is looked into at once', async () => {
  const [first] = await startDevices(1);
  first.socket.onclose({ code: 4401 });
  await vi.advanceTimersByTimeAsync(0);
  expect(requests).toHaveLength(1);
  await vi.advanceTimersByTimeAsync(35_000);
  expect(sockets).toHaveLength(2);
});

test('an announcement that arrives late does not hide a later one', async () => {
  const [{ socket }] = await startDevices(1);
  announce(socket, 7);
  announce(socket, 6);
  await vi.advanceTimersByTimeAsync(0);
  expect(requests).toMatchObject([{ revision: 7 }]);
});
