import { expect, test } from 'vitest';
import { startExtensions, toRefusal } from './helpers.ts';

test("an extension's files are listed, read, written, moved with it and deleted with it", async () => {
  const { create, send, read } = await startExtensions();
  const path = `/extensions/${(await create('job', 'digest', { agent_id: 'sonnet' })).id}`;
  const neighbour = `/extensions/${(await create('job', 'digest-two')).id}`;
  await send('PUT', `${neighbour}/file?path=prompt.md`, { content: 'Mine' });
  expect(toRefusal(await send('GET', `${path}/file?path=prompt.md`))).toEqual([404, 'file not found']);
  await send('PUT', `${path}/file?path=prompt.md`, { content: '\ufeffSum up\r\n' });
  const picture = { content: '/9j/', encoding: 'base64' };
  await send('PUT', `${path}/file?path=assets/é.jpg`.replace('é', '%C3%A9'), picture);
  expect(await read(`${path}/files`)).toEqual({
    root: '~/.daemion/jobs/digest',
    files: [
      { name: 'job.yaml', isDirectory: false },
      { name: 'assets', isDirectory: true },
      { name: 'prompt.md', isDirectory: false },
    ],
  });
  expect((await read(`${path}/file?path=job.yaml`)).content).toBe('description: A job.\nagent_id: sonnet\n');
  await send('PATCH', path, { name: 'weekly' });
  expect(await read(`${path}/file?path=prompt.md`)).toEqual({ content: '\ufeffSum up\r\n' });
  expect(await read(`${path}/file?path=assets/%C3%A9.jpg`)).toEqual(picture);
  await send('DELETE', path);
  expect(await read('/filesystem/search?q=jobs')).toEqual({
    results: ['~/.daemion/jobs/digest-two/prompt.md'],
  });
});

test('a request for a file that cannot be is refused with the reason', async () => {
  const { create, send, putFile } = await startExtensions({ limits: { accountFileBytes: 100 } });
  const job = `/extensions/${(await create('job', 'digest')).id}`;
  const artifact = `/extensions/${(await create('artifact', 'poem')).id}`;
  await putFile('soul.md', 'Private');
  const replies = [
    await send('GET', `${job}/file`),
    await send('GET', `${job}/file?path=../../soul.md`),
    await send('PUT', `${job}/file?path=/etc/passwd`, { content: '' }),
    await send('GET', `${artifact}/files`),
    await send('GET', `${artifact}/disk-config`),
    await send('GET', '/filesystem/ls?path=/etc'),
    await send('GET', '/filesystem/file?path=~/../other/soul.md'),
    await send('GET', '/filesystem/ls?path=nothing'),
    await send('GET', '/filesystem/search'),
    await send('GET', '/filesystem/search?q=a'),
  ];
  expect(replies.map(toRefusal)).toEqual([
    [400, 'path query param required'],
    [400, 'path traversal not allowed'],
    [400, 'path traversal not allowed'],
    [400, 'extension has no disk path'],
    [400, "disk-config not supported for type 'artifact'"],
    [403, 'path outside home directory'],
    [403, 'path outside home directory'],
    [404, 'path not found'],
    [400, 'q is required'],
    [400, 'query too short (min 2 chars)'],
  ]);
  expect((await putFile('soul.md/inner', '')).status).toBe(409);
  expect((await putFile('large', 'a'.repeat(100))).body.code).toBe('quota_exceeded');
});

test("each account has files of its own, under any home folder's name", async () => {
  const { server, read, putFile } = await startExtensions();
  await putFile('/Users/me/.daemion/agents/opus/system.md', 'Mine');
  expect(await read('/filesystem/ls?path=~')).toEqual({
    root: '~/.daemion',
    files: [{ name: 'agents', isDirectory: true }],
  });
  expect(await read('/filesystem/file?path=agents/opus/system.md')).toEqual({ content: 'Mine' });
  const other = await server.addUser('other', 'admin');
  expect((await server.request('GET', '/filesystem/file?path=agents/opus/system.md', other)).status).toBe(
    404,
  );
});

test('the config file is replaced whole, and its keys join the record, also for a built-in agent', async () => {
  const { server, create, send, read, findBuiltIn } = await startExtensions();
  const own = await create('agent', 'scribe', { model: 'haiku' });
  const config = { systemPrompt: 'Answer in one line.' };
  for (const { id, definition } of [own, await findBuiltIn('daemion')]) {
    const path = `/extensions/${id}`;
    expect(await read(`${path}/disk-config`)).toMatchObject(definition);
    expect((await send('PATCH', `${path}/disk-config`, config)).status).toBe(200);
    expect(toRefusal(await send('PATCH', `${path}/disk-config`, { systemPrompt: 5 }))).toEqual([
      400,
      'validation failed',
    ]);
    expect((await send('PUT', `${path}/file?path=daemion.yaml`, { content: 'a: [' })).body.error).toContain(
      'not valid YAML',
    );
    await server.restart();
    await send('POST', '/reseed');
    expect(await read(`${path}/disk-config`)).toEqual(config);
    expect((await read(path)).definition).toEqual({ ...definition, ...config });
  }
});

test('reseeding makes records of YAML files, names those that are wrong, and undoes no later edit', async () => {
  const { send, read, putFile } = await startExtensions();
  const yaml =
    '# Every morning\nname: digest\nenabled: true\nagent: pulse\npriority: low\ntrigger:\n  type: cron\n  schedule: 0 8 * * *\n';
  await putFile('jobs/digest/job.yaml', `\ufeff${yaml.replaceAll('\n', '\r\n')}`);
  await putFile('jobs/quiet/job.yaml', '');
  await putFile('jobs/Bad Name/job.yaml', 'agent: pulse');
  await putFile('agents/list/daemion.yaml', '- model');
  await putFile('agents/loop/daemion.yaml', 'a: &a [*a]');
  const { body } = await send('POST', '/reseed');
  expect(body.synced).toEqual(['jobs/digest/job.yaml', 'jobs/quiet/job.yaml']);
  expect(body.errors.map(({ error }) => error)).toEqual([
    expect.stringContaining('keys and values'),
    expect.stringContaining('not valid YAML'),
    expect.stringContaining('kebab-case'),
  ]);
  const [quiet, digest] = await read('/extensions?type=job');
  expect(quiet.enabled).toBe(false);
  expect(digest).toMatchObject({ enabled: true, trigger_def: { type: 'cron', schedule: '0 8 * * *' } });
  expect(digest.definition).toEqual({ agent: 'pulse', priority: 'low' });

  const path = `/extensions/${digest.id}`;
  const { body: edited } = await send('PATCH', path, {
    definition: { agent: 'daemion' },
    trigger: null,
    enabled: false,
  });
  await send('POST', '/reseed');
  expect(await read(path)).toEqual(edited);
  expect((await read(`${path}/file?path=job.yaml`)).content).toMatch(/^# Every morning\s+name: digest/);
});
