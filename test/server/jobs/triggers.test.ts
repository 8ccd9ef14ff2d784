import { expect, test } from 'vitest';
import { useStandIn } from '../connectors/stand-in.ts';
import { dumpDatabase } from '../harness.ts';
import { startJobs, useJobs, waitFor } from './helpers.ts';

const onEvent = (event, match?) => ({ trigger_def: { type: 'event', event, match } });

test('a chain passes its result on after a success, starts each job once, and ends at a loop', async () => {
  const { site, addJob, run, expectRuns, readFile } = await startJobs();
  await addJob('parent', { ...site.fetch(), pick: 'rates.0', chains: ['child', 'off', 'gone'] });
  const child = { template: '{{price}} {{unit}}', outputs: [{ file: 'price.txt' }, { job: 'parent' }] };
  await addJob('child', child, { trigger_def: { type: 'chain', after: 'parent' } });
  await addJob('follower', { pick: 'unit' }, { trigger_def: { type: 'chain', expression: 'parent' } });
  await addJob('off', site.fetch(), { enabled: false });
  await run('parent', '?dry=true');
  site.status = 500;
  await run('parent');
  site.status = 200;
  expect((await run('parent')).output).toMatch(/"off" is disabled.*"gone" does not exist/s);
  const runs = await expectRuns('parent', ['succeeded', 'failed', 'succeeded', 'skipped']);
  expect(runs[3]).toMatchObject({ trigger: 'chain', error: expect.stringContaining('the loop ends here') });
  await expectRuns('child', ['succeeded']);
  expect((await expectRuns('follower', ['succeeded']))[0].output).toContain('EUR');
  await expectRuns('off', []);
  expect(await readFile('price.txt')).toBe('12.5 EUR');
});

test('events come from scripts, extensions, connectors and jobs, and stay in their account', async () => {
  const standIn = useStandIn({ ring: (_, host) => host.emit({ name: 'rang', data: { times: 2 } }) });
  const { server, site, add, addJob, call, send, run, expectRuns, readFile } = await startJobs();
  const connector = await standIn.add(server);
  const log = (name, template) => ({ template, outputs: [{ file: name }] });
  await addJob('door', log('door', '{{room}}'), onEvent('door.opened', { isNight: true }));
  await addJob('saved', log('saved', '{{name}}'), onEvent('extension.saved', { type: 'artifact' }));
  await addJob('bell', log('bell', '{{times}}'), onEvent('connector.Fake_One.rang'));
  await addJob('alarm', log('alarm', '{{job}}: {{error}}'), onEvent('job.failed'));
  await addJob('empty', {});

  const opened = (data) => ({ event: 'door.opened', data });
  const ann = useJobs(server, (await server.addUser('ann')).token);
  expect(await ann.send('POST', '/events', opened({ isNight: true }))).toEqual({ runs: [] });
  expect(await send('POST', '/events', opened({ isNight: false }))).toEqual({ runs: [] });
  expect((await send('POST', '/events', opened({ isNight: true, room: 'Hall' }))).runs).toMatchObject([
    { job: 'door', trigger: 'event' },
  ]);
  expect((await call('POST', '/events', { event: 'job.failed' })).status).toBe(400);
  await add('artifact', 'poem', { content: 'Short' });
  await connector.call('ring');
  await run('empty');
  const names = ['door', 'saved', 'bell', 'alarm'];
  for (const name of names) await expectRuns(name, ['succeeded']);
  expect(await Promise.all(names.map(readFile))).toEqual([
    'Hall',
    'poem',
    '2',
    expect.stringMatching(/^empty: This job has nothing to do/),
  ]);
  expect(site.requests).toEqual([]);
});

test('a job that causes its own event is stopped', async () => {
  const standIn = useStandIn({ ring: (_, host) => host.emit({ name: 'rang' }) });
  const { server, addJob, run, expectRuns } = await startJobs({ limits: { jobEventRuns: 2 } });
  await standIn.add(server);
  await addJob(
    'echo',
    { connector: { name: 'Fake_One', function: 'ring' } },
    onEvent('connector.Fake_One.rang'),
  );
  await addJob('self', { template: 'Again' }, onEvent('job.succeeded', { job: 'self' }));
  await run('self');
  await run('echo');
  expect((await expectRuns('echo', ['succeeded', 'succeeded', 'succeeded', 'skipped']))[3].error).toContain(
    'loop',
  );
  await expectRuns('self', ['succeeded']);
});

test('a webhook takes any body as data, within its limits, at an address that can be replaced', async () => {
  const { server, addJob, send, call, listRuns, readFile, run } = await startJobs({
    limits: { webhookCalls: 6, jobPayloadBytes: 100 },
  });
  const job = await addJob('hook', { outputs: [{ file: 'got' }] }, { trigger_def: { type: 'webhook' } });
  const toPath = ({ url }) => url.slice(`${server.url}api/v1`.length);
  const path = toPath(await send('GET', '/jobs/hook/webhook'));
  const post = (to, rawBody = '', type = 'text/plain') =>
    server.request('POST', to, { rawBody, headers: { 'content-type': type } });
  for (const [body, type, saved] of [
    ['{"a":1}', 'application/x-www-form-urlencoded', '{\n  "a": 1\n}'],
    ['a=b+c', 'application/x-www-form-urlencoded', '{\n  "a": "b c"\n}'],
    [Buffer.from('café', 'latin1'), 'text/plain; charset=iso-8859-1', 'café'],
    ['{broken \0 {{value}}', 'application/json', '{broken \0 {{value}}'],
  ]) {
    expect((await post(path, body, type)).status).toBe(202);
    await waitFor(async () => expect(await readFile('got')).toBe(saved));
  }
  expect((await post(path, 'x'.repeat(101))).status).toBe(413);
  expect((await post(`${path}0`)).status).toBe(404);
  expect((await dumpDatabase(server.context.db)).join()).not.toContain(path.split('-').at(-1));

  const replaced = toPath(await send('POST', '/jobs/hook/webhook'));
  const statuses = [];
  for (const to of [path, replaced, replaced, replaced]) statuses.push((await post(to)).status);
  expect(statuses).toEqual([404, 202, 202, 429]);
  expect(await listRuns('hook')).toHaveLength(6);
  expect((await run('hook')).error).toContain('Start it through its trigger');
  expect((await run('hook', '?dry=true')).output).toBe('Would write the result to got.');
  await send('POST', `/extensions/${job.id}/toggle`);
  expect((await post(replaced)).status).toBe(404);
  await addJob('plain', {});
  expect((await call('GET', '/jobs/plain/webhook')).status).toBe(404);
});
