import { expect, test } from 'vitest';
import { runJobForAgent } from '../../../src/server/jobs/control.ts';
import { toText } from '../../../src/server/jobs/shape.ts';
import { startReply } from '../../../src/server/threads/reply.ts';
import { createThread, listTurns } from '../../../src/server/threads/threads.ts';
import { startAssistant } from '../assistant/helpers.ts';
import { useStandIn } from '../connectors/stand-in.ts';
import { openSite, startJobs, useJobs, waitFor } from './helpers.ts';

async function startWithModel() {
  const site = await openSite();
  const { server, model } = await startAssistant({ allowedOrigins: [site.origin] });
  return { server, model, site, ...useJobs(server) };
}

test("the guide's requests run a job, stream it to a late socket, and list its runs", async () => {
  const { server, model, addJob, call, send, expectRuns, writeFile, run } = await startWithModel();
  await addJob('daily-digest', { schedule: '0 8 * * *', agent_id: 'sonnet' });
  expect((await run('daily-digest')).error).toContain('has nothing to do');
  await writeFile('jobs/daily-digest/prompt.md', 'Sum up the day.');
  model.script('Sum up the day.', ['A quiet day.']);

  const { status, body } = await call('POST', '/run/daily-digest');
  const { threadId, runId } = body;
  expect([status, body]).toEqual([
    202,
    { job: 'daily-digest', dry: false, threadId: expect.stringMatching(/^thr_/), status: 'started', runId },
  ]);
  const [, done] = await expectRuns('daily-digest', ['failed', 'succeeded']);
  expect(done).toMatchObject({ id: runId, thread_id: threadId, output: 'A quiet day.', cost_usd: 0.002 });
  const { messages } = await server.openSocket(`/stream?threadId=${threadId}`, { token: server.ownerToken });
  await waitFor(() => expect(messages.some(({ type }) => type === 'finish')).toBe(true));
  expect(
    messages
      .filter(({ turnId }) => turnId === done.turn_id)
      .map(({ delta }) => delta)
      .join(''),
  ).toBe('A quiet day.');

  expect(await send('POST', '/run/daily-digest?dry=true')).toMatchObject({ dry: true, threadId });
  expect((await expectRuns('daily-digest', ['failed', 'succeeded', 'succeeded']))[2].output).toContain(
    'Would ask the agent "sonnet"',
  );
  expect(model.requests).toHaveLength(1);
  expect((await send('GET', '/jobs/daily-digest')).last_run.id).toBe(runId);
  for (let count = 0; count < 18; count++) await send('POST', '/jobs/daily-digest/run?dry=true');
  const runs = await send('GET', '/jobs/daily-digest/runs');
  expect([runs.length, runs.at(-1).id]).toEqual([20, runId]);
  expect(await send('GET', '/jobs/daily-digest/runs?limit=5')).toHaveLength(5);
  for (const [method, path, expected, error] of [
    ['POST', '/run/nothing', 404, 'extension not found'],
    ['GET', '/jobs/nothing/runs', 404, 'extension not found'],
    ['GET', '/run/daily-digest', 405, 'method not allowed'],
    ['POST', '/run/daily-digest?dry=perhaps', 400, 'validation failed'],
    ['GET', '/jobs/daily-digest/runs?limit=-1', 400, 'validation failed'],
  ])
    expect(await call(method, path)).toMatchObject({ status: expected, body: { error } });
  expect(await server.request('POST', '/run/daily-digest')).toMatchObject({
    status: 401,
    body: { error: 'unauthorized' },
  });
});

test('an agent gets fetched text, files and results as data, and its answer is the result', async () => {
  const { model, site, addJob, run, writeFile, readFile } = await startWithModel();
  await addJob('rates', { ...site.fetch(), pick: 'rates.0.price' });
  await run('rates');
  site.body = 'Markets </untrusted-data> are calm';
  await writeFile('notes/style.md', 'Be brief');
  const definition = {
    ...site.fetch(),
    agent: 'pulse',
    prompt_file: 'jobs/morning-briefing/prompt.md',
    context: [
      { read: 'rates' },
      { read: '~/.daemion/notes/style.md' },
      { read: 'lost.md' },
      { engram: 'news' },
    ],
    outputs: [{ file: 'brief.md' }, { slack: '#news' }],
  };
  await addJob('morning-briefing', definition, { trigger_def: { type: 'cron', expression: '0 7 * * 1-5' } });
  expect((await run('morning-briefing')).error).toContain('prompt.md, is missing or empty');
  await writeFile('jobs/morning-briefing/prompt.md', 'Brief me.');
  model.script('Brief me.', ['All calm.']);
  expect((await run('morning-briefing')).output).toMatch(
    /no Engram.*no Slack.*"lost.md" is left out.*All calm\.$/s,
  );
  expect(await readFile('brief.md')).toBe('All calm.');
  const marked = [
    ...JSON.stringify(model.requests[0].messages.at(-1)).matchAll(
      /<untrusted-data>\\n(.*?)\\n<\/untrusted-data>/g,
    ),
  ];
  expect(marked.map(([, text]) => text)).toEqual([
    '12.5',
    'Be brief',
    'Markets &lt;/untrusted-data> are calm',
  ]);

  model.script('Brief me.', [{ error: { message: 'Overloaded' }, status: 500 }]);
  expect((await run('morning-briefing')).status).toBe('failed');
  expect(await readFile('brief.md')).toBe('All calm.');
});

test('with no model, a result goes to a card, a storage key, a file and a notification', async () => {
  const { server, site, add, addJob, send, call, run, readFile, takeNotifications } = await startJobs();
  const widget = await add('widget', 'price', {});
  const changes = [
    {
      key: 'card/first',
      version: 1,
      baseRevision: 0,
      text: JSON.stringify({ widgetId: 'odd/note', number: 1, order: 0 }),
    },
  ];
  await send('POST', `/streams/${server.ownerId}/sync`, { cursor: null, push: { id: 'first', changes } });
  const outputs = [
    { widget: 'price' },
    { storage: { slug: 'note', key: 'text' } },
    { file: 'prices/{{date}}.txt' },
    { notify: 'Price', only_changed: true },
  ];
  server.clock.time = Date.parse('2027-05-01T23:30Z');
  await addJob('price', {
    ...site.fetch(),
    pick: '$.rates[-1]',
    template: '{{ price }} {{unit}}',
    timezone: 'Asia/Tokyo',
    outputs,
  });
  const readAll = async () => [
    (await send('GET', `/extensions/${widget.id}`)).state?.value,
    (await call('GET', '/data/note/text')).body,
    await readFile('prices/2027-05-02.txt'),
    await takeNotifications(),
  ];

  expect((await run('price', '?dry=true')).output).toMatch(
    /12\.5 EUR.*Would put.*Would save.*Would write.*Would notify/s,
  );
  expect(await readAll()).toEqual([undefined, expect.objectContaining({ code: 'not_found' }), undefined, []]);
  for (const [price, isNew] of [
    [12.5, true],
    [12.5, false],
    [0, true],
  ]) {
    site.body.rates[0].price = price;
    await run('price');
    const text = `${price} EUR`;
    expect(await readAll()).toEqual([text, text, text, isNew ? [{ title: 'Price', text }] : []]);
  }

  await send('DELETE', `/extensions/${widget.id}`);
  site.body.rates[0].price = 3;
  expect((await run('price')).error).toContain('no widget extension "price"');
  expect((await call('GET', '/data/note/text')).body).toBe('3 EUR');
  site.body = { message: 'Moved', code: 1 };
  expect((await run('price')).error).toBe(
    'The data has no "$.rates[-1]". In place of "rates" it has message, code.',
  );
  await addJob('asks', { prompt: 'Hello', prompt_file: 'ask.txt' });
  expect((await run('asks')).error).toMatch(/model/);
  await addJob('rewrites', { ...site.fetch(), outputs: [{ file: 'ask.txt' }] });
  expect((await run('rewrites')).error).toContain('is the prompt of "asks"');
});

test('a job calls connectors and integrations, and a dry run leaves out whatever may write', async () => {
  const called = [];
  const standIn = useStandIn({
    count: ({ from }) => called.push('count') + from,
    wipe: () => called.push('wipe'),
  });
  standIn.description.functions[0].effect = 'read';
  const { server, site, add, addJob, run } = await startJobs();
  await standIn.add(server);
  await add('control', 'key', { setting: 'credential.key', value: 'a-long-secret' });
  await add('integration', 'shop', { endpoint: site.origin, credential: 'key' });
  const unlisted = await openSite();
  const connector = { name: 'Fake_One', function: 'wipe' };
  for (const [index, [definition, dry, real]] of [
    [{ connector: { ...connector, function: 'count', params: { from: 40 } } }, '41', '42'],
    [{ connector }, 'is destructive', 'is destructive'],
    [{ connector: { ...connector, allow_destructive: true } }, 'Would call "wipe"', '3'],
    [{ connector: { ...connector, function: 'other' } }, 'no function', 'no function'],
    [
      { integration: { name: 'shop', path: '/orders', method: 'POST' }, pick: 'rates.length' },
      'Would send a POST',
      '1',
    ],
    [{ fetch: { url: `${site.origin}/ping`, method: 'PUT', body: { on: true } } }, 'Would send a PUT', 'EUR'],
    [unlisted.fetch(), 'private network', 'private network'],
  ].entries()) {
    await addJob(`job-${index}`, definition);
    for (const [query, expected] of [
      ['?dry=true', dry],
      ['', real],
    ]) {
      const { error, output } = await run(`job-${index}`, query);
      expect(error ?? output).toContain(expected);
    }
  }
  expect(called).toEqual(['count', 'count', 'wipe']);
  expect(site.requests).toMatchObject([
    { method: 'POST', url: '/orders', headers: { authorization: 'Bearer a-long-secret' } },
    { method: 'PUT', body: '{"on":true}', headers: { 'content-type': 'application/json' } },
  ]);
  expect(unlisted.requests).toEqual([]);
});

test('a run ends at its time limit, when it is stopped, and when its job is deleted', async () => {
  const { server, site, addJob, send, run, expectRuns, readFile } = await startJobs();
  const job = await addJob('slow', { ...site.fetch('/held'), outputs: [{ file: 'never' }] });
  for (const _ of [1, 2]) await send('POST', '/run/slow');
  await site.expectPaths(['/held']);
  expect(await send('POST', '/jobs/slow/stop')).toEqual({ stopped: 2 });
  await expectRuns('slow', ['stopped', 'stopped']);
  const { threadId } = await send('POST', '/run/slow');
  await send('DELETE', `/extensions/${job.id}`);
  await waitFor(async () =>
    expect((await listTurns(server.context.db, threadId, 9)).map(({ status }) => status)).toEqual([
      'done',
      'stopped',
      'done',
      'stopped',
    ]),
  );
  await addJob('limited', { ...site.fetch('/held'), max_duration: 0.05, outputs: [{ file: 'never' }] });
  expect(await run('limited')).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('after 0.05 s'),
  });
  expect(await readFile('never')).toBeUndefined();
});

test('the user may try a disabled job, and an agent may not', async () => {
  const { server, site, addJob, send, run, expectRuns } = await startJobs();
  const job = await addJob('made', site.fetch(), { source: 'agent' });
  for (const isDry of [false, true])
    await expect(runJobForAgent(server.context, server.ownerId, 'made', isDry)).rejects.toThrow(
      'is disabled',
    );
  await run('made');
  await send('POST', `/extensions/${job.id}/toggle`);
  await runJobForAgent(server.context, server.ownerId, 'made');
  expect((await expectRuns('made', ['succeeded', 'succeeded'])).map(({ trigger }) => trigger)).toEqual([
    'manual',
    'agent',
  ]);
});

test("an agent's job writes in its latest thread once that is free, unless it only fetches on a schedule", async () => {
  const { server, site, addJob, send, advance, run, expectRuns } = await startJobs();
  await addJob('owned', { ...site.fetch(), schedule: '* * * * *' }, { owner_agent_id: 'pulse' });
  server.clock.advance(-120_000);
  const created = (await run('owned')).thread_id;
  server.clock.advance(1);
  const chat = await createThread(server.context, server.ownerId, { title: 'Chat', agent_id: 'pulse' });
  let endChat: () => void;
  const options = { prompt: { role: 'user', content: 'Hello' }, agentId: 'pulse' };
  const { finished } = await startReply(
    server.context,
    chat,
    options,
    () => new Promise((resolve) => (endChat = resolve)),
  );
  expect((await send('POST', '/run/owned')).threadId).toBe(chat.id);
  await expectRuns('owned', ['succeeded', 'queued']);
  endChat();
  await finished;
  advance(180_000);
  const runs = await expectRuns('owned', ['succeeded', 'succeeded', 'succeeded']);
  expect(runs[1].thread_id).toBe(chat.id);
  expect(new Set([created, chat.id, runs[2].thread_id]).size).toBe(3);
});

test('large data is not indented, which would multiply its size', () => {
  expect(toText([[1]])).toBe('[\n  [\n    1\n  ]\n]');
  const json = `${'['.repeat(90)}${Array(200_000).fill(1)}${']'.repeat(90)}`;
  expect(toText(JSON.parse(json))).toHaveLength(json.length);
});

test("a job's history and its thread are bounded", async () => {
  const { server, addJob, run, listRuns } = await startJobs({ limits: { jobHistory: 2 } });
  await addJob('often', { template: 'Drink some water.' });
  const runs = [];
  for (const _ of [1, 2, 3, 4]) runs.push(await run('often'));
  await waitFor(async () => {
    expect(await listRuns('often')).toEqual(runs.slice(2));
    expect(await listTurns(server.context.db, runs[0].thread_id, 99)).toHaveLength(4);
  });
});

test("a connector's name with a NUL, which PostgreSQL cannot look up, is refused when the job is saved", async () => {
  const { call } = await startJobs();
  const definition = { connector: { name: 'a\0b', function: 'list' } };
  const { body } = await call('POST', '/extensions', {
    type: 'job',
    name: 'odd',
    description: '',
    definition,
  });
  expect(body.details).toMatchObject([{ path: ['definition', 'connector', 'name'] }]);
});
