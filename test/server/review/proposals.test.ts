import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatProposal, parseProposal } from '../../../src/server/review/proposal-file.ts';
import { startTestServer } from '../harness.ts';
import { useJobs } from '../jobs/helpers.ts';

const TOP = '/proposals/opus/2026-03-31';
const NESTED = `${TOP}/improve-context`;
const SYSTEM = 'agents/opus/system.md';

async function start(options?) {
  const server = await startTestServer(options);
  const user = useJobs(server);
  await user.writeFile(SYSTEM, 'Old text');
  const stage = (path, header, content = 'New text') =>
    user.writeFile(`autoresearch${path}.md`, `---\n${header}\n---\n${content}`);
  const listExperiments = (query = '') => user.send('GET', `/autoresearch/experiments${query}`);
  return { server, ...user, stage, listExperiments };
}

test('any title and text survive the file format', async () => {
  const text = fc
    .array(fc.oneof(fc.constantFrom('---', '\n', '\r\n', '\u2028', 'status: applied', ' ', '#'), fc.string()))
    .map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(text, text, async (title, content) => {
      expect(await parseProposal(await formatProposal({ header: { title }, content }))).toEqual({
        header: { version: 1, title },
        content,
      });
    }),
    { seed: 19, numRuns: 200 },
  );
});

test("the guide's requests list, read, apply and reject proposals, and the earlier text is kept", async () => {
  const { send, call, stage, readFile, listExperiments } = await start();
  await stage(TOP, 'title: Shorter answers\nscore_before: 0.5\nscore: 0.75');
  await stage(NESTED, 'title: Kinder tone\ntype: soul', 'Be kind');
  expect(await send('GET', '/proposals')).toMatchObject([
    {
      agent: 'opus',
      date: '2026-03-31',
      name: null,
      title: 'Shorter answers',
      type: 'prompt',
      target: SYSTEM,
    },
    {
      agent: 'opus',
      date: '2026-03-31',
      name: 'improve-context',
      type: 'soul',
      target: 'agents/opus/soul.md',
    },
  ]);
  expect(await send('GET', TOP)).toMatchObject({
    content: 'New text',
    current_content: 'Old text',
    target_changed: false,
  });
  expect(await send('GET', NESTED)).toMatchObject({ content: 'Be kind', current_content: null });

  const applied = await Promise.all([1, 2].map(() => call('POST', `${TOP}/apply`)));
  expect(applied.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(applied.map(({ body }) => body)).toContainEqual({ status: 'applied' });
  expect(await send('POST', `${NESTED}/reject`, { reason: 'Too sweet' })).toEqual({ status: 'rejected' });
  const [kept] = await listExperiments('?domain=agent:opus&verdict=keep');
  expect(await send('GET', `/autoresearch/experiments/${kept.id}`)).toMatchObject({
    description: 'Shorter answers',
    score: 0.75,
  });
  expect(await Promise.all([SYSTEM, kept.backup_path, 'agents/opus/soul.md'].map(readFile))).toEqual([
    'New text',
    'Old text',
    undefined,
  ]);
  expect(await listExperiments('?domain=agent:opus')).toMatchObject([
    { verdict: 'discard', reason: 'Too sweet' },
    kept,
  ]);
  expect([(await listExperiments('?limit=1')).length, await listExperiments('?domain=other')]).toEqual([
    1,
    [],
  ]);
  expect(await send('GET', '/proposals')).toEqual([]);
  expect(await send('GET', '/proposals?status=rejected')).toMatchObject([{ title: 'Kinder tone' }]);

  await stage(TOP, 'score: 0.9');
  await send('POST', `${TOP}/apply`, { content: '# My own text' });
  expect([await readFile(SYSTEM), (await listExperiments())[0].score]).toEqual(['# My own text', undefined]);
  await stage(TOP, 'title: Again');
  expect(await send('POST', `${TOP}/reject`)).toEqual({ status: 'rejected' });
  expect(await send('GET', '/autoresearch/confidence?domain=agent:opus&metric=quality')).toEqual({
    domain: 'agent:opus',
    metric: 'quality',
    confidence: { confidence: null, sampleSize: 1, mad: null, reason: expect.any(String) },
    consecutiveDiscards: 1,
  });
});

test('a target that has changed is replaced only on purpose, even after the proposal is edited', async () => {
  const { server, send, call, stage, readFile, writeFile, listExperiments } = await start();
  await stage(TOP, 'title: Late');
  server.clock.advance(1);
  await writeFile(SYSTEM, 'Newer text');
  server.clock.advance(1);
  await send('PUT', TOP, { content: 'Edited text' });
  expect(await call('POST', `${TOP}/apply`)).toMatchObject({
    status: 409,
    body: { error: 'target changed' },
  });
  expect(await send('GET', TOP)).toMatchObject({ target_changed: true, current_content: 'Newer text' });
  await send('POST', `${TOP}/apply`, { force: true });
  expect(await Promise.all([SYSTEM, (await listExperiments())[0].backup_path].map(readFile))).toEqual([
    'Edited text',
    'Newer text',
  ]);
});

test("a proposal for a job's config is live at once, and one that would break it changes nothing", async () => {
  const { send, call, stage, addJob } = await start();
  await addJob('digest', { schedule: '0 8 * * *' });
  await stage(TOP, 'type: config\ntarget: ~/.daemion/jobs/digest/job.yaml', 'schedule: often');
  expect((await call('POST', `${TOP}/apply`)).body.message).toContain('not a cron pattern');
  expect(await send('GET', TOP)).toMatchObject({
    status: 'pending',
    current_content: expect.stringContaining('0 8 * * *'),
  });
  await send('POST', `${TOP}/apply`, { content: 'schedule: 0 9 * * *' });
  expect((await send('GET', '/jobs/digest')).next_run_at).toContain('T09:00');
});

test('a wrong request gets the error that the guides list, and a broken proposal can still be rejected', async () => {
  const { server, send, call, stage } = await start();
  await stage(TOP, 'target: /etc/motd');
  await stage(NESTED, 'title: [');
  expect((await send('GET', '/proposals')).map(({ problem }) => problem)).toEqual([
    expect.stringContaining('under ~/.daemion'),
    expect.stringContaining('not valid YAML'),
  ]);
  const run = { domain: 'agent:opus', asset_path: SYSTEM };
  for (const [method, path, body, status, error] of [
    ['POST', `${TOP}/apply`, undefined, 400, expect.stringContaining('has to be fixed')],
    ['POST', `${NESTED}/apply`, undefined, 400, expect.stringContaining('has to be fixed')],
    ['POST', `${NESTED}/reject`, undefined, 200, undefined],
    ['POST', `${NESTED}/reject`, undefined, 400, 'failed to reject proposal'],
    ['POST', `${TOP}/apply`, { content: 5 }, 400, 'content must be a string'],
    ['GET', '/proposals/..%2Fagents/opus', undefined, 400, 'invalid path segment'],
    ['GET', `${TOP}/.hidden`, undefined, 400, 'invalid path segment'],
    ['POST', '/proposals/opus/a.b/reject', undefined, 400, 'invalid path segment'],
    ['GET', '/proposals/opus/2020-01-01', undefined, 404, 'proposal not found'],
    ['POST', '/proposals/opus/2020-01-01/apply', undefined, 404, 'proposal not found'],
    ['POST', '/proposals/opus/2020-01-01/reject', undefined, 404, 'proposal not found'],
    ['DELETE', '/proposals', undefined, 405, 'method not allowed'],
    ['GET', '/agents/nobody/activity', undefined, 404, 'agent not found'],
    ['GET', '/autoresearch/experiments/exp_07xyz456', undefined, 404, 'not found'],
    ['GET', '/autoresearch/experiments?verdict=maybe', undefined, 400, 'validation failed'],
    ['GET', '/autoresearch/confidence', undefined, 400, 'domain parameter required'],
    ['POST', '/autoresearch/run', { domain: 'agent:opus' }, 400, 'invalid domain config'],
    [
      'POST',
      '/autoresearch/run',
      { ...run, asset_path: '/etc/motd' },
      400,
      'path must be within home directory: /etc/motd',
    ],
    [
      'POST',
      '/autoresearch/run',
      { ...run, checks_path: '~/.daemion/../x' },
      400,
      'path must be within home directory: ~/.daemion/../x',
    ],
    ['POST', `${TOP}/apply`, { content: 'x'.repeat(5 << 20) }, 413, 'request body too large'],
  ]) {
    const reply = await call(method, path, body);
    expect([path, reply.status, reply.body.error]).toEqual([path, status, error]);
  }
  expect((await call('POST', '/autoresearch/run', {})).body.details.map(({ path }) => path)).toEqual([
    ['domain'],
    ['asset_path'],
  ]);
  const broken = { token: server.ownerToken, rawBody: '{', headers: { 'content-type': 'application/json' } };
  expect((await server.request('POST', `${TOP}/reject`, broken)).body.error).toBe('invalid JSON');
});

test('an apply that does not fit in the account leaves everything as it was', async () => {
  const { call, send, stage, readFile, listExperiments } = await start({ limits: { accountFileBytes: 60 } });
  await stage(TOP, 'title: Large');
  expect((await call('POST', `${TOP}/apply`)).status).toBe(413);
  expect((await call('POST', `${TOP}/reject`, { reason: 'It does not fit' })).body.error).toBe(
    'failed to reject proposal',
  );
  expect([await readFile(SYSTEM), (await send('GET', TOP)).status, await listExperiments()]).toEqual([
    'Old text',
    'pending',
    [],
  ]);
});
