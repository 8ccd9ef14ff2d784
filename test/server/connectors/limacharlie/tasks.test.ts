import { expect, test } from 'vitest';
import { addConnector, advance } from '../helpers.ts';
import { setUp } from './set-up.ts';

const DAY_MS = 86_400_000;
const next = (state = {}, seconds = 0) => ({ in_delay_sec: seconds, action: 'step', state });
const listActivity = async (desk, caller = {}) => (await desk.view('listActivity', {}, caller)).data;

test('a continuation survives a restart, and its result reaches only its user', async () => {
  const { server, extension, desk, scan } = await setUp({
    scan: () => ({ continuations: [next({ page: 1 }, 60)] }),
    step: ({ data }) => ({ data, continuations: data.page < 2 ? [next({ page: 2 })] : [] }),
  });
  const { token } = await server.addUser('max');
  const { runId } = (await scan({}, { fromView: true })).viewData;
  expect(await listActivity(desk)).toMatchObject([
    { runId, status: 'waiting', time: server.clock.time + 60_000 },
  ]);
  await server.restart();
  expect(extension.list('step')).toEqual([]);
  advance(server, 60_000);
  await expect
    .poll(() => listActivity(desk))
    .toMatchObject([
      { runId, level: 2, status: 'done', data: { page: 2 } },
      { runId, level: 1, status: 'done', data: { page: 1 } },
    ]);
  const [{ key, part }] = extension.list('scan');
  expect(extension.list('step').map((step) => [step.key, step.part.org])).toEqual([
    [`${key}:1`, part.org],
    [`${key}:1:2`, part.org],
  ]);
  expect(await listActivity(desk, { token })).toEqual([]);
});

test('a chain of continuations ends at depth 10, and both sides are told', async () => {
  const again = () => ({ continuations: [next()] });
  const { extension, desk, scan } = await setUp({ scan: again, step: again });
  await scan();
  const readLast = async () => (await listActivity(desk))[0];
  await expect
    .poll(readLast, { timeout: 20_000 })
    .toMatchObject({ level: 10, message: expect.stringContaining('10 levels') });
  expect(extension.list('step')).toHaveLength(10);
  const { oid } = extension.list('scan')[0].part.org;
  await expect
    .poll(() => extension.list('error_report'))
    .toMatchObject([{ part: { oid, error: expect.stringContaining('10 levels') } }]);
});

test('the delay and the number of continuations are capped', async () => {
  const continuations = Array.from({ length: 101 }, (_, index) => next({ index }, 9999));
  const { server, extension, desk, scan } = await setUp({ scan: () => ({ continuations }) });
  expect((await scan()).summary).toMatch(/100 continuations.*300 seconds/);
  expect((await listActivity(desk)).map(({ time }) => time - server.clock.time)).toEqual(
    Array(100).fill(300_000),
  );
  advance(server, 300_000);
  const countSteps = () => new Set(extension.list('step').map(({ part }) => part.data.index)).size;
  await expect.poll(countSteps, { timeout: 30_000 }).toBe(100);
});

test.each([
  [500, 5],
  [400, 1],
])(
  'a continuation that gets status %i is sent %i times, and then shown as failed',
  async (status, attempts) => {
    const { server, extension, desk, scan } = await setUp({
      scan: () => ({ continuations: [next()] }),
      step: () => ({ status, error: 'no sensor answered' }),
    });
    await scan();
    // The clock moves only while no attempt is running, or the server would take that one for lost.
    const problems = [];
    const retry = async () => {
      problems.push((await desk.read()).problem);
      const tasks = server.context.db
        .selectFrom('connector_tasks')
        .select('due_at')
        .where('type', '=', 'task');
      const delay = ((await tasks.executeTakeFirst())?.due_at ?? 0) - server.clock.time;
      if ([5000, 30_000, 120_000, 600_000].includes(delay)) advance(server, delay);
      return listActivity(desk);
    };
    await expect
      .poll(retry, { timeout: 20_000 })
      .toMatchObject([{ status: 'failed', attempts, message: 'no sensor answered' }]);
    expect(problems.join()).not.toContain('no sensor');
    expect(extension.list('step').map(({ key }) => key)).toEqual(
      Array(attempts).fill(`${extension.list('scan')[0].key}:1`),
    );
  },
);

test('each user subscribes once, gets a daily update under their own key, and is unsubscribed', async () => {
  const { server, extension, desk, scan } = await setUp(
    { subscribe: () => ({ continuations: [next()] }) },
    { required_events: ['update', 'subscribe', 'unsubscribe'] },
  );
  const { token } = await server.addUser('max');
  await Promise.all([scan(), scan(), scan({}, { token })]);
  expect(extension.list('subscribe')).toHaveLength(2);
  for (const caller of [{}, { token }])
    await expect.poll(() => listActivity(desk, caller)).toMatchObject([{ status: 'done' }]);
  advance(server, DAY_MS);
  await expect.poll(() => new Set(extension.list('update').map(({ key }) => key)).size).toBe(2);
  await expect
    .poll(async () => (await listActivity(desk))[0])
    .toMatchObject({ name: 'update', status: 'done' });

  await server.request('DELETE', '/connectors/desk', { token: server.ownerToken });
  expect(
    extension
      .list('unsubscribe')
      .map(({ part }) => part.org.ident)
      .sort(),
  ).toEqual(['max', 'owner']);
});

test('what is waiting when a user is unsubscribed is shown as cancelled, and never sent', async () => {
  const { server, extension, settings, scan } = await setUp({
    scan: () => ({ continuations: [next({}, 60)] }),
  });
  await scan();
  await server.request('DELETE', '/connectors/desk', { token: server.ownerToken });
  const desk = await addConnector(server, settings);
  advance(server, 60_000);
  expect(await listActivity(desk)).toMatchObject([
    { status: 'failed', message: expect.stringContaining('removed') },
  ]);
  expect(extension.list('step')).toEqual([]);
});
