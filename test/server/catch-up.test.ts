import { expect, onTestFinished, test, vi } from 'vitest';
import { spacePrefix } from '../../src/protocol/data-keys.ts';
import { paceCatchUp } from '../../src/server/broker/pace.ts';
import { startTestServer } from './harness.ts';
import { connect } from './sync/client.ts';

const KEY = `${spacePrefix('note', 'a'.repeat(32))}text`;
const WAIT = { timeout: 20_000 };

test('a node that has missed messages checks all its sockets in two queries, and tells only those with news', async () => {
  const server = await startTestServer();
  const { db, broker } = server.context;
  const devices = [];
  for (let index = 0; index < 30; index++) {
    const user = await server.addUser(`user-${index}`);
    devices.push({ ...user, ...(await server.openSocket(`/streams/${user.id}/socket`, user)) });
  }
  await vi.waitFor(() => expect(devices.flatMap(({ messages }) => messages)).toHaveLength(30), WAIT);
  const [revoked, conflicted, changed] = devices;
  const publish = vi.spyOn(broker, 'publish').mockImplementation(() => {});
  await server.request('DELETE', '/sessions/current', revoked);
  const losers = [{ text: '"light"', isRemote: false, notify: true }];
  await connect(server, conflicted).write({ [KEY]: 'dark' }, { losers });
  await connect(server, changed).write({ [KEY]: 'dark' });
  publish.mockRestore();

  const selectFrom = vi.spyOn(db, 'selectFrom');
  broker.reportMissed();
  expect(await revoked.closed).toBe(4401);
  await vi.waitFor(() => expect(devices.flatMap(({ messages }) => messages)).toHaveLength(32), WAIT);
  expect([conflicted.messages[1], changed.messages[1]]).toEqual([
    { revision: 1, hasConflictChange: true },
    { revision: 1, hasConflictChange: false },
  ]);
  const tables = selectFrom.mock.calls.flat().filter((table) => table === 'tokens' || table === 'streams');
  expect(tables.sort()).toEqual(['streams', 'tokens']);
});

test('5,000 sockets catch up at 200 a second, and once each', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const context = { signal: new AbortController().signal };
  let count = 0;
  const sockets = Array.from({ length: 5000 }, () => () => count++);
  for (const catchUp of [...sockets, ...sockets]) paceCatchUp(context, catchUp);
  vi.advanceTimersByTime(999);
  expect(count).toBe(200);
  vi.runAllTimers();
  expect(count).toBe(5000);
});
