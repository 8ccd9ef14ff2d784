import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takeTurns } from '../../../src/server/jobs/runner.ts';
import { loadCron } from '../../../src/server/scheduling/cron.ts';
import { MINUTE_MS, startJobs, useJobs, waitFor } from './helpers.ts';

const { findNext } = await loadCron();
const ZONES = [
  'UTC',
  'Europe/Berlin',
  'America/New_York',
  'Australia/Lord_Howe',
  'Asia/Kathmandu',
  'America/Santiago',
];
/** Times within two days of a change of the clocks in one of the zones. */
const times = fc
  .tuple(
    fc.constantFrom('03-14', '03-28', '04-04', '09-05', '10-03', '10-31', '11-07'),
    fc.integer({ min: -2 * 86_400_000, max: 2 * 86_400_000 }),
  )
  .map(([day, offset]) => Date.parse(`2027-${day}`) + offset);

test('the next time is in a later minute, and a pattern for every minute misses none', () => {
  const patterns = fc.constantFrom(
    '* * * * *',
    '* * * * * *',
    '*/7 * * * *',
    '30 2 * * *',
    '0 0 * * 0',
    '@hourly',
  );
  fc.assert(
    fc.property(patterns, times, fc.constantFrom(...ZONES), (pattern, now, zone) => {
      const minutes = Math.floor(findNext(pattern, now, zone) / MINUTE_MS) - Math.floor(now / MINUTE_MS);
      expect(minutes).toBeGreaterThan(0);
      if (pattern.startsWith('* ')) expect(minutes).toBe(1);
    }),
    { seed: 19, numRuns: 300 },
  );
});

test('a daily pattern gives each local day once, at its time unless the clocks skip that', () => {
  const formats = new Map(
    ZONES.map((timeZone) => [
      timeZone,
      new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' }),
    ]),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(0, 1, 2, 3, 8, 23),
      fc.constantFrom(0, 15, 45),
      times,
      fc.constantFrom(...ZONES),
      (hour, minute, start, zone) => {
        let time = start;
        const runs = [0, 1, 2, 3].map(() => {
          time = findNext(`${minute} ${hour} * * *`, time, zone);
          return formats.get(zone).format(time).split(' ');
        });
        expect(runs.map(([day]) => (Date.parse(day) - Date.parse(runs[0][0])) / 86_400_000)).toEqual([
          0, 1, 2, 3,
        ]);
        const wanted = [hour, minute].map((part) => String(part).padStart(2, '0')).join(':');
        expect(runs.filter(([, clock]) => clock === wanted).length).toBeGreaterThanOrEqual(3);
      },
    ),
    { seed: 19, numRuns: 150 },
  );
});

test('every spelling of a schedule gives the same next run', async () => {
  const { server, addJob, send, writeFile } = await startJobs();
  server.clock.time = Date.parse('2027-03-27T12:00Z');
  const timezone = 'Europe/Berlin';
  await addJob('plain', { schedule: '0 8 * * *', timezone, agent_id: 'sonnet' });
  await addJob('inner', { trigger: { type: 'cron', schedule: '0 8 * * *', timezone } });
  await addJob(
    'outer',
    { schedule: '1 1 * * *' },
    { trigger_def: { type: 'cron', expression: '0 8 * * *', timezone } },
  );
  await writeFile(
    'jobs/file/job.yaml',
    `enabled: true\nagent: daemion\ntrigger: {type: cron, schedule: 0 8 * * *, timezone: ${timezone}}`,
  );
  await send('POST', '/reseed');
  const jobs = await send('GET', '/jobs');
  expect(jobs.map(({ name }) => name)).toEqual(['file', 'outer', 'inner', 'plain']);
  for (const job of jobs)
    expect(job).toMatchObject({
      trigger: { type: 'cron', schedule: '0 8 * * *', timezone },
      next_run_at: '2027-03-28T06:00:00.000Z',
      last_run: null,
    });

  const readNext = async () => (await send('GET', '/jobs/plain')).next_run_at;
  await send('PATCH', `/extensions/${jobs[3].id}`, { definition: { schedule: '0 9 * * *' } });
  expect(await readNext()).toBe('2027-03-28T09:00:00.000Z');
  await send('POST', `/extensions/${jobs[3].id}/toggle`);
  expect(await readNext()).toBeNull();
});

test('a job that could never work is refused when it is saved', async () => {
  const { call, send } = await startJobs();
  for (const [definition, trigger_def, problem] of [
    [{ schedule: 'every morning' }, null, 'definition.schedule: "every morning" is not a cron pattern'],
    [{ schedule: '61 * * * *' }, null, 'Invalid value for minute'],
    [{ schedule: '0 0 30 2 *' }, null, 'gives no future time'],
    [{ schedule: '2030-01-01T00:00:00' }, null, 'not a cron pattern'],
    [{ schedule: '0 8 * * *', timezone: 'Mars/Olympus' }, null, 'not a time zone'],
    [{}, { type: 'cron' }, 'trigger_def: "" is not a cron pattern'],
    [{}, { type: 'hourly' }, 'trigger_def.type'],
    [{}, { type: 'event' }, 'Name the event'],
    [{ outputs: [{ email: 'me' }] }, null, 'An output needs'],
    [{ fetch: { url: 'ftp://example.org' } }, null, 'http or https'],
    [{ fetch: { url: 'https://example.org' }, integration: { name: 'a' } }, null, 'only one of'],
    ...[
      'agents/a/notes.md',
      'apps/a/x.js',
      'Widgets/a/x',
      'renderers/a/x',
      'soul.md',
      'jobs/a/job.yaml',
      'jobs/a/prompt.md',
      'data/.proxy-allowlist',
      'reports/../agents/x',
      'autoresearch/proposals/a/b.md',
    ].map((file) => [{ outputs: [{ file }] }, null, 'may not write']),
    [{ outputs: [{ file: '../outside' }] }, null, 'is not a file under'],
  ]) {
    const { status, body } = await call('POST', '/extensions', {
      type: 'job',
      name: 'bad',
      description: '',
      definition,
      trigger_def,
    });
    expect([status, body.error, body.message]).toEqual([
      400,
      'validation failed',
      expect.stringContaining(problem),
    ]);
  }
  expect(await send('GET', '/jobs')).toEqual([]);
});

test('a due run starts once across a restart, and the times missed while down give one run', async () => {
  const { server, site, addJob, advance, expectRuns, send } = await startJobs();
  await addJob('tick', { schedule: '* * * * *', ...site.fetch() });
  advance(MINUTE_MS);
  await expectRuns('tick', ['succeeded']);
  await server.restart();
  await server.stop();
  server.clock.advance(600 * MINUTE_MS);
  await server.restart();
  const runs = await expectRuns('tick', ['succeeded', 'succeeded']);
  expect(runs.map(({ trigger, thread_id }) => [trigger, thread_id])).toEqual(
    Array(2).fill(['cron', runs[0].thread_id]),
  );
  expect(Date.parse((await send('GET', '/jobs/tick')).next_run_at)).toBeGreaterThan(server.clock.time);
  expect(site.requests).toHaveLength(2);
});

test('a slow job does not overlap itself, and only one of its times waits', async () => {
  const { server, site, addJob, advance, expectRuns, send } = await startJobs();
  const job = await addJob('slow', { schedule: '* * * * *', ...site.fetch('/held') });
  for (const statuses of [['running'], ['running', 'queued'], ['running', 'queued']]) {
    advance(MINUTE_MS);
    await waitFor(async () =>
      expect(Date.parse((await send('GET', '/jobs/slow')).next_run_at)).toBeGreaterThan(server.clock.time),
    );
    await expectRuns('slow', statuses);
    await site.expectPaths(['/held']);
  }
  await send('POST', `/extensions/${job.id}/toggle`);
  await site.release();
  expect((await expectRuns('slow', ['succeeded', 'skipped']))[1].error).toContain('disabled');
});

test('a run that the server stops during, or whose node dies, fails and is not run again', async () => {
  const { server, site, addJob, advance, expectRuns, takeNotifications } = await startJobs();
  await addJob('cut', { schedule: '0 0 1 1 *', ...site.fetch('/held') });
  advance(366 * 1440 * MINUTE_MS);
  await site.expectPaths(['/held']);
  await server.restart();
  expect((await expectRuns('cut', ['failed']))[0].error).toContain('The server stopped');
  expect(await takeNotifications()).toHaveLength(1);

  // This is the row that a killed node leaves behind.
  const left = {
    status: 'running',
    due_at: server.clock.time + 30_000,
    details_json: '{}',
    finished_at: null,
  };
  await server.context.db.updateTable('job_runs').set(left).execute();
  await server.restart();
  await expectRuns('cut', ['running']);
  advance(30_000);
  expect((await expectRuns('cut', ['failed']))[0].error).toContain('not run again');
  expect(site.requests).toHaveLength(1);
});

test('a job that begins to fail tells the user once, until it has succeeded again', async () => {
  const { site, addJob, advance, expectRuns, takeNotifications } = await startJobs();
  await addJob('flaky', { schedule: '* * * * *', ...site.fetch() });
  const statuses = [];
  for (const status of [503, 503, 200, 500]) {
    site.status = status;
    advance(MINUTE_MS);
    statuses.push(status === 200 ? 'succeeded' : 'failed');
    await expectRuns('flaky', statuses);
  }
  const told = [];
  await waitFor(async () => expect(told.push(...(await takeNotifications()))).toBe(2));
  expect(told).toEqual(
    [503, 500].map((status) => ({
      title: 'The job "flaky" has failed',
      text: expect.stringContaining(`status ${status}`),
    })),
  );
});

test('the queue is bounded and goes by priority, and a busy account holds up no other', async () => {
  const limits = { accountRunningJobs: 1, jobQueue: 2, accountJobQueue: 3 };
  const { server, site, addJob, send, call, expectRuns } = await startJobs({ limits });
  await addJob('first', site.fetch('/held'));
  await addJob('low', { ...site.fetch('/low'), priority: 'low' });
  await addJob('urgent', { ...site.fetch('/urgent'), priority: 'urgent' });
  const replies = [];
  for (const name of ['first', 'low', 'low', 'low', 'urgent', 'urgent'])
    replies.push(await call('POST', `/run/${name}`));
  expect(replies.map(({ status }) => status)).toEqual([202, 202, 202, 429, 202, 429]);
  await site.expectPaths(['/held']);
  const ann = useJobs(server, (await server.addUser('ann')).token);
  await ann.addJob('first', site.fetch('/ann'));
  expect((await ann.run('first')).status).toBe('succeeded');
  expect(await send('POST', `/jobs/low/stop?runId=${replies[2].body.runId}`)).toEqual({ stopped: 1 });
  await site.release();
  await expectRuns('low', ['succeeded', 'stopped']);
  await site.expectPaths(['/held', '/ann', '/urgent', '/low']);
});

test('accounts take turns, whatever their priorities', () => {
  const toRun = (id) => ({ id, user_id: id[0], job_id: id.slice(0, 2) });
  const order = takeTurns(['a1', 'a2', 'a2 again', 'a3', 'a4', 'b1', 'b2'].map(toRun), [toRun('a1')], 3);
  expect(order.map(({ id }) => id)).toEqual(['b1', 'a2', 'b2', 'a3']);
});
