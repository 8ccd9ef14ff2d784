// The requests here have the methods, paths and keys of the examples in Daemion's guides.
import JSZip from 'jszip';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { EXTENSION_TYPES } from '../../../src/protocol/extensions.ts';
import { notifyUser } from '../../../src/server/extensions/notifications.ts';
import { COLORS, startExtensions, toRefusal } from './helpers.ts';

const COMMAND = { prefix: '/', handler: 'Say hello.' };
const USER = { source: 'user', enabled: true };
const names = (list) => list.map(({ name }) => name);

describe('creating', () => {
  test.each([
    ['command', 'hello', COMMAND, USER],
    ['command', 'summarize', { prompt: 'Sum this up.', agent_id: 'haiku' }, USER],
    ['command', 'deploy', { prefix: '/', args: 'env?', handler: 'Deploy it.' }, USER],
    [
      'job',
      'morning-briefing',
      { agent_id: 'sonnet', prompt_file: 'jobs/morning-briefing/prompt.md' },
      { trigger_def: { type: 'cron', expression: '0 7 * * 1-5' }, source: 'user' },
    ],
    ['job', 'daily-digest', { schedule: '0 8 * * *', agent_id: 'sonnet' }, USER],
    [
      'capability',
      'code-review',
      {
        applies_to: ['opus'],
        instruction: 'Look for bugs.',
        triggers_on: ['code_review_request', 'code_paste'],
      },
      USER,
    ],
    [
      'integration',
      'github-pr-watcher',
      {
        service: 'github',
        repo: 'example/project',
        events: ['pull_request.opened'],
        poll_interval_minutes: 15,
      },
      USER,
    ],
    [
      'control',
      'daily-budget-limit',
      {
        setting: 'budget.daily_limit_usd',
        value: 10,
        currency: 'USD',
        on_approach: { threshold: 0.8, action: 'warn' },
        on_limit: { action: 'pause_turns' },
      },
      USER,
    ],
  ])('the %s %s is stored as it was sent', async (type, name, definition, fields) => {
    const { server, create, read } = await startExtensions();
    const created = await create(type, name, definition, fields);
    const time = new Date(server.clock.time).toISOString();
    expect(created).toMatchObject({
      type,
      name,
      enabled: false,
      ...fields,
      created_at: time,
      updated_at: time,
    });
    expect(created.id).toMatch(/^ext_\w+$/);
    expect(created.definition).toEqual(definition);
    await server.restart();
    expect(await read(`/extensions/${created.id}`)).toEqual(created);
  });

  test('all twelve types share a name, keep unknown keys and odd text, and are disabled and the user’s by default', async () => {
    const { create, post, read } = await startExtensions();
    const required = { command: COMMAND, theme: { colors: COLORS }, app: { subtype: 'html' } };
    const extra = { mine: ['a\0b', '\ud800', { nested: null }] };
    for (const type of EXTENSION_TYPES)
      await create(type, 'same', { ...required[type], ...(type !== 'theme' && extra) });
    const list = await read('/extensions?source=user&enabled=false');
    expect(list.map(({ type }) => type)).toEqual(EXTENSION_TYPES.toReversed());
    expect(list[0].definition).toEqual(extra);
    expect((await post('command', 'same', COMMAND)).status).toBe(409);
  });

  test('what an agent creates starts disabled, and an artifact is there all the same', async () => {
    const { create, read, send } = await startExtensions();
    const content = 'export const one = 1;\n';
    const definition = { mime_type: 'text/x-typescript', content, created_in_thread: 'thr_01abc123' };
    const { id, enabled } = await create('artifact', 'typescript-utils', definition, {
      source: 'agent',
      enabled: true,
    });
    expect(enabled).toBe(false);
    expect(await read('/extensions?type=artifact')).toMatchObject([{ definition }]);
    expect((await read('/extensions?type=artifact&brief=true'))[0].definition).not.toHaveProperty('content');
    const { text, headers } = await send('GET', `/extensions/${id}/download`);
    expect([text, headers['content-type'], headers['content-disposition']]).toEqual([
      content,
      'application/octet-stream',
      'attachment; filename="typescript-utils.ts"',
    ]);
  });

  test.each([
    ['type', { type: 'plugin' }],
    ['name', { name: 'Not Kebab' }],
    ['name', { name: 'a'.repeat(101) }],
    ['description', { description: 'a'.repeat(501) }],
    ['description', { description: undefined }],
    ['definition', { definition: [] }],
    ['source', { source: 'built-in' }],
    ['definition.prefix', { definition: { ...COMMAND, prefix: '$' } }],
    ['definition.prefix', { definition: { handler: 'Hello' } }],
    ['definition.handler', { definition: { prefix: '/', handler: ' ' } }],
    ['definition.handler', { definition: { prefix: '/' } }],
    ['definition.colors', { type: 'theme', definition: {} }],
    [
      'definition.colors.accent',
      { type: 'theme', definition: { colors: { ...COLORS, accent: 'url(//a.test)' } } },
    ],
    [
      'definition.fonts.body',
      { type: 'theme', definition: { colors: COLORS, fonts: { body: 'a;display:none' } } },
    ],
    ['definition.subtype', { type: 'app', definition: { subtype: 'native' } }],
    ['definition.url', { type: 'artifact', definition: { url: 'javascript:alert(1)' } }],
  ])('a wrong %s is named, and nothing is saved (%#)', async (path, fields) => {
    const { post, read } = await startExtensions();
    const reply = await post('command', 'hello', COMMAND, fields);
    expect(toRefusal(reply)).toEqual([400, 'validation failed']);
    expect(reply.body.details.map((each) => each.path.join('.'))).toEqual([path]);
    expect(reply.body.message).toContain(path);
    expect(await read('/extensions?source=user')).toEqual([]);
  });

  test('of several requests for one name, one wins, and the limits hold', async () => {
    const { post, read } = await startExtensions({ limits: { extensions: 6, accountExtensionBytes: 5000 } });
    const replies = await Promise.all([1, 2, 3].map(() => post('command', 'hello', COMMAND)));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
    expect((await post('artifact', 'large', { content: 'a'.repeat(5000) })).body.code).toBe('quota_exceeded');
    for (const name of ['a', 'b', 'c']) await post('artifact', name);
    expect(await read('/extensions')).toHaveLength(6);
  });
});

test('the list has filters, and the newest comes first', async () => {
  const { create, read, send } = await startExtensions();
  await create('job', 'on', {}, { enabled: true });
  await create('job', 'off', {}, { source: 'community' });
  await create('command', 'suggested', COMMAND, { source: 'agent', owner_agent_id: 'opus' });
  expect(names(await read('/extensions')).slice(0, 3)).toEqual(['suggested', 'off', 'on']);
  expect(names(await read('/extensions?type=job&enabled=true'))).toEqual(['on']);
  expect(names(await read('/extensions?owner_agent_id=opus'))).toEqual(['suggested']);
  expect(names(await read('/extensions?source=community'))).toEqual(['off']);
  expect(toRefusal(await send('GET', '/extensions?type=plugin'))).toEqual([400, 'validation failed']);
});

test('a patch replaces the fields that it has, whole, and an invalid one changes nothing', async () => {
  const { server, create, send, read } = await startExtensions();
  const created = await create('command', 'summarize', { ...COMMAND, args: 'topic' }, USER);
  const path = `/extensions/${created.id}`;
  server.clock.advance(1000);
  const patch = { description: 'Longer.', definition: { prompt: 'Five points.', agent_id: 'haiku' } };
  const expected = { ...created, ...patch, updated_at: new Date(server.clock.time).toISOString() };
  expect((await send('PATCH', path, { ...patch, type: 'job', source: 'built-in' })).body).toEqual(expected);
  expect(toRefusal(await send('PATCH', path, { name: 'new', definition: {} }))).toEqual([
    400,
    'validation failed',
  ]);
  expect((await send('PATCH', path, { name: 'help' })).status).toBe(409);
  expect(await read(path)).toEqual(expected);

  const job = `/extensions/${(await create('job', 'digest')).id}`;
  const trigger = { type: 'cron', expression: '0 7 * * *' };
  expect((await send('PATCH', job, { trigger })).body.trigger_def).toEqual(trigger);
  expect((await send('PATCH', job, { trigger_def: null })).body.trigger_def).toBeNull();
});

test('toggling and deleting reach every open desktop, and no other account', async () => {
  const { server, create, send } = await startExtensions();
  const { id } = await create('command', 'hello', COMMAND);
  const own = await server.openSocket(`/stream?token=${server.ownerToken}`);
  const other = await server.openSocket('/stream', await server.addUser('other'));
  expect((await send('POST', `/extensions/${id}/toggle`)).body).toMatchObject({ id, enabled: true });
  expect((await send('POST', `/extensions/${id}/toggle`)).body.enabled).toBe(false);
  expect((await send('DELETE', `/extensions/${id}`)).status).toBe(204);
  await expect
    .poll(() => own.messages.map(({ type, change }) => change ?? type))
    .toEqual(['connected', 'saved', 'saved', 'deleted']);
  expect(other.messages).toEqual([{ type: 'connected', threadId: null }]);
  for (const [method, end] of [
    ['GET', ''],
    ['PATCH', ''],
    ['DELETE', ''],
    ['POST', '/toggle'],
    ['GET', '/files'],
    ['GET', '/disk-config'],
  ])
    expect(toRefusal(await send(method, `/extensions/${id}${end}`))).toEqual([404, 'extension not found']);
});

test('enabling a theme disables the last', async () => {
  const { create, send, read } = await startExtensions();
  const { id } = await create('theme', 'first', { colors: COLORS }, USER);
  await create('theme', 'second', { colors: COLORS }, USER);
  expect(names(await read('/extensions?type=theme&enabled=true'))).toEqual(['second']);
  await send('POST', `/extensions/${id}/toggle`);
  expect(names(await read('/extensions?type=theme&enabled=true'))).toEqual(['first']);
});

test('built-ins cannot be edited or deleted, and essential ones not disabled', async () => {
  const { server, send, read, findBuiltIn } = await startExtensions();
  const essential = (await read('/extensions')).filter((each) => each.essential);
  expect(essential.map(({ type }) => type).sort()).toEqual(['action', 'agent', 'command']);
  for (const { id } of essential) {
    const cannotDisable = [403, 'cannot disable essential extensions'];
    expect(toRefusal(await send('POST', `/extensions/${id}/toggle`))).toEqual(cannotDisable);
    expect(toRefusal(await send('PATCH', `/extensions/${id}`, { enabled: false }))).toEqual(cannotDisable);
    expect(toRefusal(await send('DELETE', `/extensions/${id}`))).toEqual([
      403,
      'cannot delete essential extensions',
    ]);
  }
  const path = `/extensions/${(await findBuiltIn('pulse')).id}`;
  expect(toRefusal(await send('PATCH', path, { description: 'Mine' }))).toEqual([403, 'permission denied']);
  expect(toRefusal(await send('DELETE', path))).toEqual([403, 'permission denied']);
  const { body: disabled } = await send('POST', `${path}/toggle`);
  await server.restart();
  server.clock.advance(1000);
  await send('POST', '/reseed');
  expect(await findBuiltIn('pulse')).toEqual({ ...disabled, enabled: false });
});

test("a request that is wrong in itself gets Daemion's text, and a sentence that says how to fix it", async () => {
  const { server } = await startExtensions({ limits: { extensionBytes: 1000 } });
  const token = server.ownerToken;
  const headers = { 'content-type': 'application/json' };
  const replies = [
    await server.request('GET', '/extensions'),
    await server.request('GET', '/extensions', { token: 'wrong' }),
    await server.request('POST', '/extensions', { token, headers, rawBody: '{"type":' }),
    await server.request('POST', '/extensions', { token, rawBody: '{}' }),
    await server.request('POST', '/extensions', { token }),
    await server.request('POST', '/extensions', { token, body: { name: 'a'.repeat(1000) } }),
    await server.request('PUT', '/extensions', { token }),
    await server.request('GET', '/nothing', { token }),
  ];
  expect(replies.map(toRefusal)).toEqual([
    [401, 'unauthorized'],
    [401, 'unauthorized'],
    [400, 'invalid JSON'],
    [400, 'invalid JSON'],
    [400, 'Request body required'],
    [413, 'request body too large'],
    [405, 'method not allowed'],
    [404, 'not found'],
  ]);
  for (const { body } of replies)
    expect(body).toMatchObject({ code: expect.any(String), message: expect.stringMatching(/\.$/) });
  expect(replies[6].headers.allow).toBe('GET, POST');
});

test('the last twenty notifications wait for a desktop, and one desktop gets them', async () => {
  const { server, send } = await startExtensions();
  for (let n = 1; n <= 22; n++)
    await notifyUser(server.context, server.ownerId, { title: 'Job', text: String(n) });
  const { messages } = await server.openSocket('/stream', { token: server.ownerToken });
  await expect.poll(() => messages.at(-1)).toEqual({ type: 'notifications' });
  const replies = await Promise.all([1, 2].map(() => send('POST', '/notifications/take')));
  const texts = replies.flatMap(({ body }) => body.notifications.map(({ text }) => Number(text)));
  expect(texts).toEqual(Array.from({ length: 20 }, (_, index) => index + 3));
});

test("an account's export has its extensions and files, and no credential", async () => {
  const { create, putFile, send } = await startExtensions();
  await create('artifact', 'poem', { content: 'Roses' });
  await create('control', 'key', { setting: 'credential.key', value: 'very-secret-value' });
  await putFile('soul.md', 'Be brief.');
  const zip = await JSZip.loadAsync((await send('GET', '/account/export')).bytes);
  const readList = async (name) => JSON.parse(await zip.file(`account/${name}.json`).async('string')).entries;
  expect((await readList('extensions')).slice(0, 2).map(({ definition }) => definition)).toEqual([
    { setting: 'credential.key', value: '[hidden]' },
    { content: 'Roses' },
  ]);
  expect(await readList('files')).toEqual([{ path: 'soul.md', content: 'Be brief.' }]);
  expect(await readList('threads')).toEqual([]);
});

test('a fault of the server has a fixed text, and its details go to the log only', async () => {
  const { server, send, create } = await startExtensions();
  const { id } = await create('artifact', 'notes');
  await server.context.db.updateTable('extensions').set({ content_json: 'damaged' }).execute();
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const reply = await send('GET', `/extensions/${id}`);
  expect(toRefusal(reply)).toEqual([500, 'internal server error']);
  expect([reply.text.includes('damaged'), String(log.mock.calls).includes('SyntaxError')]).toEqual([
    false,
    true,
  ]);
});

test("a name that is not kebab-case has Daemion's text in its details", async () => {
  const { post } = await startExtensions();
  expect((await post('agent', 'My Agent')).body).toMatchObject({
    error: 'validation failed',
    details: [{ path: ['name'], message: 'name must be kebab-case (a-z, 0-9, hyphens)' }],
  });
});
