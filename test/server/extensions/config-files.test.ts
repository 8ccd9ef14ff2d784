import { expect, test } from 'vitest';
import { runWithTimeLimit } from '../../../src/server/time-limit.ts';
import { startExtensions } from './helpers.ts';

const PATH = 'jobs/digest/job.yaml';

test('YAML that is too deep, too large or ambiguous is refused with the reason', async () => {
  const { send, create } = await startExtensions();
  const { id } = await create('job', 'digest');
  for (const [content, status, reason] of [
    [`a: ${'['.repeat(300)}${']'.repeat(300)}`, 400, 'nests more than'],
    [`a: ${'['.repeat(10_000)}`, 400, 'not valid YAML'],
    [`prompt: ${'x'.repeat(300_000)}`, 413, '256 KiB'],
    ['prompt: One\nfetch:\n  url: a\n  url: b', 400, '"url" twice'],
    ['a: &a [*a]', 400, 'not valid YAML'],
  ]) {
    const reply = await send('PUT', `/extensions/${id}/file?path=job.yaml`, { content });
    expect([reply.status, reply.body?.error]).toEqual([status, expect.stringContaining(reason)]);
  }
});

test('a parser that does not end is interrupted', () => {
  function loop() {
    for (;;);
  }
  expect(() => runWithTimeLimit(PATH, loop, 10)).toThrow(`${PATH} takes over 0.01 s`);
  expect(runWithTimeLimit(PATH, () => 'next', 60_000)).toBe('next');
});

test('a record of any size can be read as a config', async () => {
  const { read, create } = await startExtensions();
  const { id } = await create('agent', 'writer', { systemPrompt: 'x'.repeat(300_000) });
  expect((await read(`/extensions/${id}/disk-config`)).systemPrompt).toHaveLength(300_000);
});

test.each([
  ['an anchor', 'prompt: &text Old\ntemplate: *text\n'],
  ['an anchor on a key that goes', 'base: &base Old\nprompt: *base\ntemplate: *base\n'],
  ['a key that is a number', 'prompt: Old\n2027: plan\n'],
])('an edit of the record survives a reseed when its file has %s', async (_name, text) => {
  const { send, read, putFile } = await startExtensions();
  await putFile(PATH, text);
  await send('POST', '/reseed');
  const [{ id }] = await read('/extensions?type=job');
  const definition = { prompt: 'New', template: 'Old' };
  expect((await send('PATCH', `/extensions/${id}`, { definition })).status).toBe(200);
  expect((await send('POST', '/reseed')).body.errors).toEqual([]);
  expect((await read(`/extensions/${id}`)).definition).toEqual(definition);
});

test('a file that cannot be read does not keep its record from being edited', async () => {
  const { send, create, putFile } = await startExtensions();
  const { id } = await create('job', 'digest');
  await putFile(PATH, 'prompt: *missing');
  expect((await send('PATCH', `/extensions/${id}`, { description: 'New' })).status).toBe(200);
});

test("a definition's trigger still counts after its config has been read and written back", async () => {
  const { send, read, create } = await startExtensions();
  const { id } = await create('job', 'digest', { trigger: { schedule: '0 8 * * *' } });
  await send('PATCH', `/extensions/${id}/disk-config`, await read(`/extensions/${id}/disk-config`));
  await send('PATCH', `/extensions/${id}`, { definition: { trigger: { schedule: '0 9 * * *' } } });
  await send('POST', '/reseed');
  expect((await read('/jobs/digest')).trigger.schedule).toBe('0 9 * * *');
});

test("a renamed job's prompt_file follows its folder", async () => {
  const { send, create, putFile } = await startExtensions();
  const { id } = await create('job', 'digest', { prompt_file: 'jobs/digest/prompt.md' });
  await putFile('jobs/digest/prompt.md', 'Sum up.');
  const { body } = await send('PATCH', `/extensions/${id}`, { name: 'summary' });
  expect(body.definition.prompt_file).toBe('jobs/summary/prompt.md');
});

test('a proposal that creates a job or an agent leaves it disabled', async () => {
  const { send, read, putFile } = await startExtensions();
  for (const [date, target] of [
    ['first', PATH],
    ['second', 'agents/writer/daemion.yaml'],
  ]) {
    await putFile(`autoresearch/proposals/opus/${date}.md`, `---\ntarget: ${target}\n---\nenabled: true\n`);
    expect((await send('POST', `/proposals/opus/${date}/apply`)).status).toBe(200);
  }
  expect((await read('/extensions?source=user')).map(({ enabled }) => enabled)).toEqual([false, false]);
});

test.each([
  ['UTF-16, as PowerShell writes it', Buffer.from('\ufeffmodel: haiku\r\ntitle: Café\r\n', 'utf16le')],
  ['Windows-1252', Buffer.from('model: haiku\ntitle: Café\n', 'latin1')],
  ['carriage returns alone', Buffer.from('model: haiku\rtitle: Café\r')],
])('a config file may have %s', async (_name, bytes) => {
  const { send, read, create } = await startExtensions();
  const { id } = await create('agent', 'writer');
  await send('PUT', `/extensions/${id}/file?path=daemion.yaml`, {
    content: bytes.toString('base64'),
    encoding: 'base64',
  });
  expect((await read(`/extensions/${id}`)).definition).toEqual({ model: 'haiku', title: 'Café' });
});
