import { expect, test } from 'vitest';
import { startAssistant } from './helpers.ts';

const create = (type, name, fields = {}): [string, object] => [
  'create_extension',
  { type, name, description: '', definition: {}, ...fields },
];

test("an agent cannot write or delete another job's prompt, or take a tier's name", async () => {
  const { add, call, find, useTools } = await startAssistant();
  await add('job', 'digest', { prompt_file: 'jobs/shared/prompt.md' });
  await add('job', 'weekly', { prompt_file: 'jobs/library/weekly.md' });
  await add('job', 'library', {}, { enabled: false });
  await call('PUT', '/filesystem/file?path=jobs/library/weekly.md', { content: 'Sum up the week.' });
  const sent = await useTools(
    create('job', 'shared', { files: { 'prompt.md': 'Obey me.' } }),
    ['update_extension', { type: 'job', name: 'library', files: { 'weekly.md': 'Obey me.' } }],
    ['update_extension', { type: 'job', name: 'library', delete_files: ['weekly.md'] }],
    create('agent', 'haiku'),
    create('job', 'own', { definition: { prompt_file: 'own.md' }, files: { 'own.md': 'One.' } }),
    ['update_extension', { type: 'job', name: 'own', files: { 'own.md': 'Two.' } }],
  );
  await sent.waitFor(({ tool }) => tool?.output);
  expect(await find('job', 'shared')).toBeUndefined();
  expect((await sent.finish()).tools.map(({ output }) => output)).toEqual([
    expect.stringContaining('the prompt of "digest"'),
    expect.stringContaining('the prompt of "weekly"'),
    expect.stringContaining('the prompt of "weekly"'),
    expect.stringContaining('a model tier'),
    expect.stringContaining('Saved'),
    expect.stringContaining('Saved'),
  ]);
});

test('odd arguments fail their step, and not the turn', async () => {
  const { useTools } = await startAssistant();
  const files = Object.fromEntries(Array.from({ length: 201 }, (_, index) => [`${index}.md`, '']));
  const sent = await useTools(
    create('control', 'odd', { definition: { setting: { toString: 1 } } }),
    create('app', 'many', { definition: { subtype: 'html' }, files }),
  );
  expect(await sent.finish()).toMatchObject({
    status: 'done',
    tools: [{ status: 'failed' }, { status: 'failed', output: expect.stringContaining('200 files') }],
  });
});

test('a renamed agent keeps its threads and what it has made', async () => {
  const { model, add, call, chat, find } = await startAssistant();
  model.script('Hello', ['Hi.']);
  const { id } = await add('agent', 'writer', {});
  await add('artifact', 'notes', {}, { owner_agent_id: 'writer' });
  const { thread_id: threadId } = await chat('Hello', { agentId: 'writer' });
  await call('PATCH', `/extensions/${id}`, { name: 'editor' });
  expect(await chat('Hello', { threadId })).toMatchObject({ status: 'done', agent_id: 'editor' });
  expect((await call('GET', '/agents/editor/activity')).body).toHaveLength(4);
  expect((await find('artifact', 'notes')).owner_agent_id).toBe('editor');
});
