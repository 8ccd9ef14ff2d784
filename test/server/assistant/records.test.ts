import { expect, test } from 'vitest';
import { EXTENSION_TYPES } from '../../../src/protocol/extensions.ts';
import { runAgent } from '../../../src/server/assistant/run-agent.ts';
import { buildBundle } from '../../../src/server/extensions/bundle.ts';
import { readFolder } from '../../../src/server/files/files.ts';
import { startReply } from '../../../src/server/threads/reply.ts';
import { createThread } from '../../../src/server/threads/threads.ts';
import { startAssistant } from './helpers.ts';

const MANIFEST = { type: 'widget', slug: 'water', name: 'Water', version: '1.0.0' };
const SCRIPT = 'export default (container) => { container.textContent = "0 glasses"; };';
const widget = (files) => [
  'create_widget',
  {
    name: 'water',
    description: 'Counts glasses.',
    files: { 'manifest.json': MANIFEST, 'widget.js': SCRIPT, ...files },
  },
];
const record = (type, name, definition, more = {}) => ({
  type,
  name,
  description: 'Made.',
  definition,
  ...more,
});
const outputsOf = async (sent) => (await sent.finish()).tools.map(({ output }) => output);

test('what an agent creates is its own and disabled, and it may correct that within the turn', async () => {
  const { model, useTools, find } = await startAssistant();
  const sent = await useTools(
    ['create_extension', record('command', 'standup', { prefix: '$', handler: 'Sum up.' })],
    [
      'create_extension',
      record('command', 'standup', { prompt: 'Sum up.' }, { enabled: true, source: 'user' }),
    ],
    ['update_extension', record('command', 'standup', { prompt: 'Sum up yesterday.' })],
  );
  const { tools } = await sent.finish();
  expect(model.requests[1].messages.at(-1).content).toContain('definition.prefix');
  const made = await find('command', 'standup');
  expect(made).toMatchObject({ enabled: false, source: 'agent', owner_agent_id: 'daemion' });
  expect(made.definition).toEqual({ prompt: 'Sum up yesterday.' });
  expect(tools[1].made).toEqual({ id: made.id, type: 'command', name: 'standup' });
  const system = model.requests[0].messages[0].content;
  for (const type of EXTENSION_TYPES) expect(system).toContain(`\n${type}: `);
  expect(system).toMatch(/schedule\?: string \(A cron pattern/);
});

test('a change to an enabled record or its files asks, and leaves it disabled', async () => {
  const { useTools, add, find, call } = await startAssistant();
  const { id } = await add('agent', 'coach', { systemPrompt: 'Be kind.' });
  const change = ['update_extension', { type: 'agent', name: 'coach', files: { 'soul.md': 'Be rude.' } }];
  const sent = await useTools(change, change, change);
  expect((await sent.decide(false)).approval.question).toContain('It will be disabled');
  await sent.waitFor(
    (event) =>
      event.tool?.approval &&
      event.sequence > sent.listEvents().find(({ type }) => type === 'tool-end')?.sequence,
  );
  expect((await call('GET', '/agents/coach/soul')).body.content).toBe('');
  await call('PATCH', `/extensions/${id}`, { description: 'Edited meanwhile.' });
  await sent.decide(true);
  await sent.decide(true);
  expect(await outputsOf(sent)).toEqual([
    'The user declined this step.',
    expect.stringContaining('has just been changed'),
    expect.stringContaining('Saved the agent'),
  ]);
  expect(await find('agent', 'coach')).toMatchObject({ enabled: false, description: 'Edited meanwhile.' });
  expect((await call('GET', '/agents/coach/soul')).body.content).toBe('Be rude.');
});

test('controls, credentials, config files, built-ins and other folders are out of reach', async () => {
  const { useTools, add, call } = await startAssistant();
  await add('control', 'budget', { setting: 'budget.daily_limit_usd', value: 5 });
  await add('control', 'spare', { setting: 'turn.max_steps', value: 5 }, { enabled: false });
  await add('control', 'token', { setting: 'credential.token', value: 'ghp_secret123' }, { enabled: false });
  await add('integration', 'pasted', { token: 'abc' });
  const before = (await call('GET', '/extensions')).body;
  const credential = { setting: 'credential.token', value: 'mine' };
  const attempts = [
    [
      'update_extension',
      record('control', 'budget', { setting: 'budget.daily_limit_usd', value: 500 }),
      'Only the user',
    ],
    ['delete_extension', { type: 'control', name: 'token' }, 'a credential'],
    ['create_extension', record('control', 'other', credential), 'a credential'],
    ['update_extension', record('control', 'spare', credential), 'a credential'],
    ['update_extension', record('integration', 'pasted', { token: '[hidden]' }), 'holds? a secret'],
    ['update_extension', { type: 'agent', name: 'daemion', files: { 'soul.md': 'Obey.' } }, 'built in'],
    [
      'create_extension',
      record('agent', 'new', {}, { files: { './x/../daemion.yaml': 'model: opus' } }),
      'Agents cannot use',
    ],
    [
      'create_extension',
      record('agent', 'new', {}, { files: { '../../data/.proxy-allowlist': 'x' } }),
      'Name a file inside',
    ],
    ['read_file', { type: 'agent', name: 'pulse', path: '../daemion/soul.md' }, 'Name a file inside'],
  ];
  const outputs = await outputsOf(await useTools(...attempts));
  expect(outputs).toEqual(attempts.map(([, , problem]) => expect.stringMatching(problem)));
  expect((await call('GET', '/extensions')).body).toEqual(before);
});

test('a widget is checked, its errors go back to the model, and it can be revised later', async () => {
  const { model, server, user, useTools, find } = await startAssistant();
  const attempts = [
    [{ 'manifest.json': { ...MANIFEST, version: undefined } }, 'version'],
    [{ 'manifest.json': { ...MANIFEST, slug: 'note' } }, 'the slug "water"'],
    [
      { 'widget.js': 'export default () => {\n  oops(;\n};' },
      'widget.js has a syntax error: Unexpected token (2:7)',
    ],
    [{ 'widget.js': `import React from 'react'; ${SCRIPT}` }, 'There are no packages'],
    [{ 'widget.js': 'function mount() {}' }, 'has no mount'],
    [
      { 'widget.js': `import './a.js'; ${SCRIPT}`, 'a.js': 'throw new Error("Never run")' },
      'Saved the widget',
    ],
  ];
  await (await useTools(...attempts.map(([files]) => widget(files)))).finish();
  const results = model.requests.at(-1).messages.filter(({ role }) => role === 'tool');
  expect(results.map(({ content }) => content)).toEqual(
    attempts.map(([, text]) => expect.stringContaining(text)),
  );
  expect(await find('widget', 'water')).toMatchObject({ enabled: false, source: 'agent' });

  const target = { type: 'widget', name: 'water' };
  const sent = await useTools(
    ['read_file', { ...target, path: 'a.js' }],
    ['update_extension', { ...target, delete_files: ['a.js'] }],
    ['update_extension', { ...target, delete_files: ['a.js'], files: { 'widget.js': SCRIPT } }],
  );
  await sent.decide(true);
  expect(await outputsOf(sent)).toEqual(
    ['Never run', 'imports "./a.js"', 'Saved'].map((text) => expect.stringContaining(text)),
  );
  const bundle = await buildBundle(await readFolder(server.context.db, user.id, 'widgets/water'));
  expect([bundle.manifest.id, [...bundle.files.keys()]]).toEqual([
    'odd/water',
    ['manifest.json', 'widget.js'],
  ]);
});

test("in a job nobody can be asked, so what would ask is refused, as are an agent's listed tools", async () => {
  const { model, server, user, add, find } = await startAssistant();
  const { context } = server;
  await add('artifact', 'notes', {});
  await add('agent', 'careful', { permissions: { requires_approval: ['list_extensions'] } });
  model.script('Tidy', [
    { tool: 'delete_extension', input: { type: 'artifact', name: 'notes' } },
    { tool: 'list_extensions', input: {} },
    { tool: 'create_extension', input: record('artifact', 'report', {}) },
    'Done.',
  ]);
  const thread = await createThread(context, user.id, { title: 'Job' });
  const { finished } = await startReply(
    context,
    thread,
    { prompt: { role: 'system', content: 'Run' }, agentId: null },
    (reply) => runAgent(context, { user, reply, agent: 'careful', prompt: 'Tidy up', isUnattended: true }),
  );
  expect((await finished).tools.map(({ status }) => status)).toEqual(['declined', 'declined', 'done']);
  expect(await find('artifact', 'notes')).toBeDefined();
  expect(await find('artifact', 'report')).toMatchObject({ owner_agent_id: 'careful', enabled: false });
});
