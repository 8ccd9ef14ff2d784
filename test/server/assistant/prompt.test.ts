import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hideSecrets, markAsData } from '../../../src/server/assistant/data.ts';
import { startAssistant } from './helpers.ts';

/** The tests' texts are in brackets, as are some parts of the tools' manuals. */
const MARKS = /\[(?!string|object|origins)[\w ]+\]/g;

async function start() {
  const assistant = await startAssistant();
  const { model, chat } = assistant;
  model.script('', ['Noted.']);
  /** Returns the reply, and what the model was sent. */
  async function ask(content, fields = {}) {
    const turn = await chat(content, fields);
    const [system, ...messages] = model.requests.at(-1).messages.map((message) => message.content);
    return { turn, system, messages, prompt: messages.at(-1) };
  }
  return { ...assistant, ask };
}

test("the prompt has the agent's texts, its capabilities by priority, and the user's time", async () => {
  const { server, add, call, ask } = await start();
  server.clock.time = Date.parse('2027-03-01T23:30:00Z');
  const { id } = await add('agent', 'coach', { systemPrompt: '[prompt]' });
  await call('PUT', '/agents/coach/soul', { content: '[soul]' });
  await call('PUT', '/soul', { content: '[default soul]' });
  await call('PUT', `/extensions/${id}/file?path=system.md`, { content: '[system]' });
  await call('PUT', `/extensions/${id}/file?path=skills/run/SKILL.md`, { content: '[skill]' });
  await add('capability', 'high', { instruction: '[high]', priority: 5, applies_to: ['coach'] });
  await add('capability', 'all', { instruction: '[all]' });
  await add('capability', 'code-review', {
    instruction: '[opus]',
    applies_to: ['opus'],
    triggers_on: ['code_paste'],
  });
  await add('capability', 'off', { instruction: '[off]' }, { enabled: false });
  await add('integration', 'watcher', { service: 'github', repo: '[repo]' });
  await add('integration', 'off', { repo: '[off]' }, { enabled: false });
  const { system } = await ask('Hello', { agentId: id, timeZone: 'Europe/Berlin' });
  expect(system.match(MARKS).join('')).toBe('[prompt][soul][system][skill][high][all][repo]');
  expect(system).toMatch(/Tuesday,? 2 March 2027 at 00:30 in their time zone, Europe\/Berlin/);
  expect((await ask('Hello', { agentId: 'opus' })).system.match(MARKS).join('')).toBe(
    '[default soul][opus][all][repo]',
  );
});

test('an agent gets the last ten turns, and what no agent or user wrote is data', async () => {
  const { call, ask } = await start();
  const threadId = (await call('POST', '/threads', { agent_id: 'pulse' })).body.id;
  for (let count = 1; count <= 12; count++)
    await call('POST', `/threads/${threadId}/turns`, {
      role: count === 12 ? 'tool' : count % 2 ? 'user' : 'assistant',
      content: `${count}`,
    });
  const { messages, turn } = await ask('Now', { threadId });
  expect(messages).toEqual([...'3 4 5 6 7 8 9 10 11'.split(' '), markAsData('12'), 'Now']);
  expect(turn.agent_id).toBe('pulse');
});

test('commands, mentions, actions and retries are expanded, and the turn keeps what was typed', async () => {
  const { add, call, ask } = await start();
  await add('command', 'deploy', { prefix: '/', args: 'env?', handler: 'Deploy.' });
  await add('command', 'define', { prefix: '!', args: 'word', handler: 'Define {args} briefly.' });
  await add('command', 'summarize', { prompt: 'Sum up.', agent_id: 'haiku' });
  await add('command', 'todo', { prefix: '#', handler: 'List tasks.' }, { enabled: false });
  await add('action', 'excerpt', { label: 'Shorten', handler: 'Shorten {content}' });
  for (const [typed, prompt, agent = 'daemion'] of [
    ['/deploy', 'Deploy.'],
    ['/Deploy staging', 'Deploy.\n\nArguments (env?): staging'],
    ['!define $& more\nlines', 'Define $& more\nlines briefly.'],
    ['/summarize', 'Sum up.', 'haiku'],
    ['@pulse /summarize', 'Sum up.', 'pulse'],
    ['@pulse how are things?', 'how are things?', 'pulse'],
    ...['#todo', '/define it', '@nobody hello', '/deploy/now'].map((text) => [text, text]),
  ])
    expect(await ask(typed), typed).toMatchObject({ prompt, turn: { agent_id: agent } });
  expect((await call('POST', '/chat', { content: '!define' })).body.error).toContain('Type: !define <word>');

  const { turn } = await ask('/summarize');
  const threadId = turn.thread_id;
  const pressed = await ask('Shorten', { threadId, action: { name: 'excerpt', turnId: turn.id } });
  expect(pressed.messages).toEqual(['Sum up.', 'Noted.', `Shorten ${markAsData('Noted.')}`]);
  const { turns, agent_id } = (await call('GET', `/threads/${threadId}`)).body;
  expect([agent_id, ...turns.map(({ content }) => content)]).toEqual([
    'daemion',
    '/summarize',
    'Noted.',
    'Shorten',
    'Noted.',
  ]);
  expect((await ask('Shorten', { threadId, retryTurnId: turns[2].id })).prompt).toBe(pressed.prompt);
});

test('nothing in data can close its mark', () => {
  const part = fc.constantFrom(
    '<',
    '/',
    ' ',
    'untrusted-data',
    'UNTRUSTED-DATA',
    '>',
    '</untrusted-data>',
    '😀',
  );
  fc.assert(
    fc.property(fc.array(part), fc.nat(60), (parts, maxLength) => {
      const marked = markAsData(parts.join(''), maxLength);
      expect(marked.match(/<\/?untrusted-data/gi)).toHaveLength(2);
      expect(marked.isWellFormed()).toBe(true);
    }),
    { seed: 1 },
  );
});

test('what looks like a secret in a definition is hidden, and the rest is kept', () => {
  const kept = {
    credential: 'github-token',
    setting: 'budget.daily_limit_tokens',
    outputs: [{ storage: { key: 'total' } }],
  };
  const definition = {
    ...kept,
    headers: { Authorization: 'a', 'X-Api-Key': 'b' },
    url: 'https://me:c@example.org/v1/items?q=1&apikey=d',
  };
  expect(hideSecrets(definition)).toEqual({
    ...kept,
    headers: { Authorization: '[hidden]', 'X-Api-Key': '[hidden]' },
    url: 'https://[hidden]@example.org/v1/items?q=1&apikey=[hidden]',
  });
});
