// aimock accepts any request, so these tests check for what real providers are known to refuse.
import { expect, test } from 'vitest';
import { PROVIDERS, startAssistant } from './helpers.ts';

const listTools = ({ tools }) => tools.map((tool) => tool.function);

test.each(PROVIDERS)('%s: tools have short descriptions, plain names and plain schemas', async (provider) => {
  const { model, chat } = await startAssistant({ provider });
  model.script('Hello', ['Hi.']);
  const parameters = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    properties: { tags: { type: 'array' }, type: { type: 'string', default: { type: 'array' } } },
    oneOf: [{ properties: { id: { type: 'string' } }, required: ['id'] }, { required: ['tags'] }],
    not: { required: ['id', 'tags'] },
  };
  const command = { id: `café/${'x'.repeat(150)}`, title: 'Find', parameters };
  await chat('Hello', { browser: { id: 'tab', commands: [command, command] } });
  const tools = listTools(model.requests[0]);
  expect(tools.filter(({ description }) => description.length > 1024)).toEqual([]);
  expect(new Set(tools.map(({ name }) => /^[a-z_][\w-]{0,63}$/i.exec(name)[0])).size).toBe(tools.length);
  expect(tools.at(-1).parameters).toEqual({
    type: 'object',
    properties: { ...parameters.properties, id: { type: 'string' }, tags: { type: 'array', items: {} } },
  });
  expect(model.requests[0].messages[0].content).toMatch(/\ncommand: \{prefix.*ctx\.storage\.get/s);
});

test.each(PROVIDERS)(
  '%s: no request has half a character, or text that is only white space',
  async (provider) => {
    const { model, chat, add } = await startAssistant({ provider });
    await add('capability', 'odd', { instruction: 'Half \ud83d of one' });
    model.script('Hello', [{ say: '\n\n', tool: 'list_extensions', input: {} }, 'Hi.']);
    expect((await chat('Hello \ude00 😀')).status).toBe('done');
    const { messages } = model.requests[1];
    expect(JSON.stringify(messages)).not.toMatch(/\\ud[89a-f]/);
    expect(messages[1].content).toBe('Hello \ufffd 😀');
    expect(messages[2].content || null).toBeNull();
  },
);

test('a command cannot multiply its arguments without limit, and only a prompt can be retried', async () => {
  const { model, add, call, chat } = await startAssistant();
  await add('command', 'echo', { prefix: '/', handler: '{args}'.repeat(100_000) });
  expect((await call('POST', '/chat', { content: `/echo ${'x'.repeat(90_000)}` })).status).toBe(413);
  model.script('Hello', ['Fetched text.']);
  const { id } = await chat('Hello');
  expect((await call('POST', '/chat', { content: 'Again', retryTurnId: id })).status).toBe(400);
});

test('a long text that begins like an address does not hold the server up', async () => {
  const { model, add, chat } = await startAssistant();
  const [spaced, marks] = [`https://${'a'.repeat(200_000)} b`, `https://a.example/${'?'.repeat(1_000_000)}`];
  await add('integration', 'long', { spaced, marks });
  model.script('Hello', ['Hi.']);
  expect((await chat('Hello')).status).toBe('done');
});
