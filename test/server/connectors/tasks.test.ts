import { expect, test, vi } from 'vitest';
import { startTestServer } from '../harness.ts';
import { advance } from './helpers.ts';
import { useStandIn, WAIT } from './stand-in.ts';

const HOUR_MS = 3_600_000;
const later = ({ key, delayMs }, host) => host.addTask({ name: 'later', payload: null, key }, delayMs);
const readTasks = (server) => server.context.db.selectFrom('connector_tasks').selectAll().execute();
const expectTasks = (server, tasks) =>
  vi.waitFor(async () => expect(await readTasks(server)).toMatchObject(tasks), WAIT);

test('a task waits through a restart, runs once, and one that the restart cut short runs again', async () => {
  const standIn = useStandIn({ later });
  const server = await startTestServer({ limits: { connectorTasks: 2 } });
  const fake = await standIn.add(server);
  standIn.onTask = () => new Promise(() => {});
  for (const key of ['waiting', 'waiting']) await fake.call('later', { key, delayMs: HOUR_MS });
  await fake.call('later', { key: 'running', delayMs: 0 });
  expect((await fake.call('later', { key: 'third', delayMs: 0 })).error.code).toBe('quota_exceeded');
  await vi.waitFor(() => expect(standIn.heard.at(-1)).toEqual(['task', 'owner', 'running']), WAIT);

  standIn.onTask = () => {};
  await server.restart();
  await expectTasks(server, [{ due_at: server.clock.time + HOUR_MS }]);
  advance(server, HOUR_MS);
  await expectTasks(server, []);
  expect(
    standIn.heard
      .slice(2)
      .map(([, , key]) => key)
      .sort(),
  ).toEqual(['running', 'waiting']);
});

test('a task that throws is tried five times with one key, and then dropped', async () => {
  const standIn = useStandIn({ later });
  standIn.onTask = () => Promise.reject(new Error('Not now'));
  const server = await startTestServer();
  await (await standIn.add(server)).call('later', { key: 'one', delayMs: 0 });
  for (const delayMs of [5000, 30_000, 120_000, 600_000]) {
    await expectTasks(server, [{ due_at: server.clock.time + delayMs }]);
    advance(server, delayMs);
  }
  await expectTasks(server, []);
  expect(standIn.heard.slice(1)).toEqual(Array(5).fill(['task', 'owner', 'one']));
});

test('installing the bundle subscribes, missed times of a schedule give one run, and uninstalling ends it', async () => {
  const standIn = useStandIn();
  standIn.description.schedules = [{ name: 'hourly', cron: '0 * * * *' }];
  const server = await startTestServer();
  await standIn.add(server);
  const ann = await server.addUser('ann');
  const hash = 'a'.repeat(64);
  await server.request('PUT', `/streams/${ann.id}/files/${hash}`, { token: ann.token, body: 'files' });
  function push(text, baseRevision) {
    const changes = [{ key: 'install/connector-fake-one', version: 1, text, baseRevision }];
    const body = { cursor: null, push: { id: `push-${baseRevision}`, changes } };
    return server.request('POST', `/streams/${ann.id}/sync`, { token: ann.token, body });
  }

  const { revision } = (await push(JSON.stringify({ hash }), 0)).body.pushed;
  const firstAt = (Math.floor(server.clock.time / HOUR_MS) + 1) * HOUR_MS;
  await expectTasks(server, [{ type: 'schedule', due_at: firstAt }]);
  advance(server, 3 * HOUR_MS);
  await expectTasks(server, [{ type: 'schedule', due_at: firstAt + 3 * HOUR_MS }]);
  await push(null, revision);
  await expectTasks(server, []);
  expect(standIn.heard).toEqual([
    ['subscribe', 'ann'],
    ['task', 'ann', `hourly@${new Date(firstAt).toISOString()}`],
    ['unsubscribe', 'ann'],
  ]);
});

test("a slow connector's tasks do not hold up another's", async () => {
  const standIn = useStandIn({ later });
  standIn.onTask = ({ key }) => key.startsWith('slow') && new Promise(() => {});
  const server = await startTestServer();
  const [slow, quick] = [await standIn.add(server), await standIn.add(server, { name: 'quick' })];
  for (let index = 0; index < 6; index++) await slow.call('later', { key: `slow ${index}`, delayMs: 0 });
  await quick.call('later', { key: 'quick', delayMs: 0 });
  await vi.waitFor(() => expect(standIn.heard.at(-1)).toEqual(['task', 'owner', 'quick']), WAIT);
  expect(standIn.heard.filter(([, , key]) => key?.startsWith('slow'))).toHaveLength(4);
});
