import { expect, onTestFinished, test } from 'vitest';
import { readModelConfig } from '../../../src/cli/model-config.ts';
import { startSource } from '../source.ts';
import { PROVIDERS, startAssistant } from './helpers.ts';

const DAY_MS = 86_400_000;
const STORY = 'Once upon a time there was a desktop. '.repeat(100);

test.each(PROVIDERS)(
  '%s: a stopped or cut request is estimated, and a refused one is free',
  async (provider) => {
    const { model, send, chat, call } = await startAssistant({ provider });
    model.script('Refuse', [{ status: 500, error: { message: 'Down' } }]);
    expect(await chat('Refuse')).not.toHaveProperty('usage');

    model.script('Stop', [STORY], { chunkSize: 40, latency: 20 });
    const sent = await send('Stop');
    await sent.waitFor(({ delta }) => delta);
    await call('POST', '/chat/stop', { threadId: sent.threadId });
    model.script('Cut', [STORY], { chunkSize: 40, latency: 5, truncateAfterChunks: 9 });
    const turns = [await sent.finish(), await chat('Cut')];
    const sentTokens = JSON.stringify(model.requests.at(-1)).length / 4;
    for (const { usage, content, cost_usd } of turns) {
      expect(usage.is_estimate).toBe(true);
      expect(usage.input_tokens / sentTokens).toBeCloseTo(1, 1);
      expect(usage.output_tokens).toBeGreaterThanOrEqual(content.length / 4);
      expect(cost_usd).toBeGreaterThan(0.002);
    }
    const { today } = (await call('GET', '/cost')).body;
    expect(today.input_tokens).toBe(turns[0].usage.input_tokens + turns[1].usage.input_tokens);
  },
);

test('a provider that reports no tokens, or nonsense, cannot switch a budget off', async () => {
  const counts = [undefined, 0, -5, 1.5, 1e30];
  const source = await startSource((_request, response) => {
    const count = counts.shift();
    const usage = count === undefined ? undefined : { prompt_tokens: count, completion_tokens: count };
    const event = { choices: [{ delta: { content: 'x'.repeat(400) }, finish_reason: 'stop' }], usage };
    response.end(`data: ${JSON.stringify(event)}\n\ndata: [DONE]\n\n`);
  });
  onTestFinished(source.stop);
  const model = { provider: 'openai-compatible', url: source.origin, model: 'any', tiers: {}, prices: {} };
  const { chat } = await startAssistant({ model });
  while (counts.length > 0)
    expect(await chat('Hello')).toMatchObject({
      status: 'done',
      usage: { output_tokens: 100, is_estimate: true },
    });
});

test("an administrator's daily limit holds each member, between steps too, in any time zone", async () => {
  const { server, model, call, chat } = await startAssistant({ model: undefined });
  const saved = await call('PUT', '/model', { ...model.settings, member_daily_tokens: 2000 });
  expect(saved.body.settings.member_daily_tokens).toBe(2000);
  model.script('Loop', [{ tool: 'list_extensions', input: {} }]);
  model.script('Hello', ['Hi.']);
  const [first, second] = [await server.addUser('first'), await server.addUser('second')];
  const send = ({ token }, body) => server.request('POST', '/chat', { token, body });
  const { thread_id } = (await send(first, { content: 'Loop', timeZone: 'Etc/GMT+12' })).body;
  const read = async (path) => (await server.request('GET', path, { token: first.token })).body;
  await expect
    .poll(async () => (await read(`/threads/${thread_id}/turns`))[1]?.error, { timeout: 20_000 })
    .toContain('2,400 tokens');
  server.clock.advance(DAY_MS - 1000);
  expect(await send(first, { content: 'Hello', timeZone: 'Etc/GMT-14' })).toMatchObject({
    status: 429,
    body: { error: expect.stringContaining('allows each member 2,000') },
  });
  expect((await read('/cost')).warnings).toEqual([expect.stringContaining('allows each member')]);
  expect((await send(second, { content: 'Hello' })).status).toBe(201);
  for (const _ of [1, 2, 3]) expect((await chat('Hello')).status).toBe('done');
  server.clock.advance(1000);
  expect((await send(first, { content: 'Hello' })).status).toBe(201);
});

test("a variable sets the members' limit", () => {
  const read = (value) =>
    readModelConfig({ DESKSHOP_MODEL_PROVIDER: 'anthropic', DESKSHOP_MODEL_MEMBER_DAILY_TOKENS: value });
  expect(['500000', '0', ''].map((value) => read(value).member_daily_tokens)).toEqual([
    500_000,
    0,
    undefined,
  ]);
  expect(() => read('500k')).toThrow('DESKSHOP_MODEL_MEMBER_DAILY_TOKENS is not valid. Use a whole number');
});
