import { expect, test } from 'vitest';
import { startAssistant } from './helpers.ts';

const HOUR_MS = 3_600_000;

async function start(options = {}) {
  const assistant = await startAssistant(options);
  assistant.model.script('Hello', ['Hi.']);
  const takeNotices = async () =>
    (await assistant.call('POST', '/notifications/take')).body.notifications.map(({ text }) => text);
  const tryChat = () => assistant.call('POST', '/chat', { content: 'Hello' });
  return { ...assistant, takeNotices, tryChat };
}

test("a daily budget warns once, pauses turns, outlasts its threads, and ends at the user's midnight", async () => {
  const { server, add, chat, call, takeNotices, tryChat } = await start();
  server.clock.time = Date.parse('2027-01-15T17:00:00Z');
  await add('control', 'daily-budget-limit', {
    setting: 'budget.daily_limit_usd',
    value: 0.008,
    currency: 'USD',
    on_approach: { threshold: 0.5, action: 'warn' },
    on_limit: { action: 'pause_turns' },
  });
  await add('control', 'loose', { setting: 'budget.daily_limit_usd', value: 10 });
  await add('control', 'off', { setting: 'budget.daily_limit_usd', value: 0 }, { enabled: false });
  for (let count = 0; count < 4; count++) {
    const turn = await chat('Hello', { timeZone: 'Asia/Kathmandu' });
    expect(turn.status).toBe('done');
    await call('DELETE', `/threads/${turn.thread_id}`);
  }
  expect(await tryChat()).toMatchObject({
    status: 429,
    body: { error: expect.stringContaining('paused until tomorrow') },
  });
  expect(await takeNotices()).toEqual([
    'You have used $0.004 today, and the budget "daily-budget-limit" is $0.008.',
    expect.stringContaining('You have used $0.008 today'),
  ]);
  expect((await call('GET', '/threads')).body).toEqual([]);
  server.clock.time = Date.parse('2027-01-15T18:14:59Z');
  expect((await tryChat()).status).toBe(429);
  server.clock.advance(1000);
  await chat('Hello', { agentId: 'pulse' });
  expect((await call('GET', '/cost')).body).toMatchObject({
    time_zone: 'Asia/Kathmandu',
    today: { turns: 1, cost_usd: 0.002 },
    month: { turns: 5, input_tokens: 5000, cost_usd: 0.01 },
    days: [
      { day: '2027-01-16', agent_id: 'pulse' },
      { day: '2027-01-15', agent_id: 'daemion', cost_usd: 0.008 },
    ],
  });
});

test('a monthly budget in tokens stops a turn between its steps, unless it only notifies', async () => {
  const { server, model, add, chat, call, takeNotices, tryChat } = await start();
  server.clock.time = Date.parse('2027-01-10T12:00:00Z');
  const definition = { setting: 'budget.monthly_limit_tokens', value: 3000 };
  const { id } = await add('control', 'tokens', definition);
  model.script('Loop', [{ tool: 'list_extensions', input: {} }]);
  expect((await chat('Loop')).error).toContain('You have used 3,600 tokens this month');
  server.clock.advance(20 * 24 * HOUR_MS);
  expect((await tryChat()).status).toBe(429);
  await call('PATCH', `/extensions/${id}`, { definition: { ...definition, on_limit: { action: 'notify' } } });
  expect((await chat('Hello')).status).toBe('done');
  expect(await takeNotices()).toHaveLength(2);
});

test('a budget in dollars says that it cannot be enforced without a price, as does an unknown setting', async () => {
  const { add, chat, call, takeNotices } = await start();
  await add('control', 'dollars', { setting: 'budget.daily_limit_usd', value: 1 });
  for (const _ of [1, 2])
    expect(await chat('Hello', { model: 'unlisted' })).toMatchObject({
      cost_usd: null,
      usage: { input_tokens: 1000 },
    });
  expect(await takeNotices()).toEqual([
    expect.stringContaining('cannot be enforced, because unlisted has no price'),
  ]);
  await add('control', 'weekly', { setting: 'budget.weekly_limit_usd', value: 1 });
  expect((await call('GET', '/cost')).body).toMatchObject({
    today: { cost_usd: null, output_tokens: 400 },
    warnings: ['The control "weekly" is not enforced: there is no setting budget.weekly_limit_usd.'],
  });
});

test('a rate cap holds for messages that arrive together, and for one account only', async () => {
  const { server, model, add, call, chat, tryChat } = await start();
  await add('control', 'slow', { setting: 'rate.turns_per_hour', value: 2 });
  await add('control', 'fast', { setting: 'rate.turns_per_hour', value: 50 });
  await Promise.all(Array.from({ length: 5 }, tryChat));
  await expect
    .poll(async () => (await call('GET', '/threads')).text, { timeout: 20_000 })
    .not.toContain('"is_replying":true');
  expect(model.requests).toHaveLength(2);
  expect(await tryChat()).toMatchObject({
    status: 429,
    headers: { 'retry-after': '3600' },
    body: { error: 'The control "slow" allows 2 turns an hour. Try again in 60 minutes.' },
  });
  const { token } = await server.addUser('other');
  expect((await server.request('POST', '/chat', { token, body: { content: 'Hello' } })).status).toBe(201);
  server.clock.advance(HOUR_MS);
  expect((await chat('Hello')).status).toBe('done');
});

test('a known setting needs a value that can be enforced', async () => {
  const { add } = await start();
  for (const [setting, value] of [
    ['budget.daily_limit_usd', '$10'],
    ['budget.monthly_limit_usd', undefined],
    ['rate.turns_per_day', 1.5],
    ['timeout.turn_seconds', 0],
  ])
    await expect(add('control', 'wrong', { setting, value })).rejects.toThrow('definition.value');
  await add('control', 'flag', { setting: 'feature.beta', value: 'on' });
});

test('an approval that times out, or whose reply is stopped, does nothing', async () => {
  const { add, find, call, useTools } = await start();
  await add('artifact', 'notes', {});
  const deletion = ['delete_extension', { type: 'artifact', name: 'notes' }];
  const stopped = await useTools(deletion);
  const { tool } = await stopped.waitFor((event) => event.tool?.approval);
  await call('POST', '/chat/stop', { thread_id: stopped.threadId });
  expect(await stopped.finish()).toMatchObject({ status: 'stopped', tools: [{ status: 'failed' }] });
  const answer = { threadId: stopped.threadId, stepId: tool.id, kind: 'approval', approved: true };
  expect((await call('POST', '/chat/answer', answer)).status).toBe(409);
  await add('control', 'hurry', { setting: 'timeout.approval_seconds', value: 0.05 });
  const { tools } = await (await useTools(deletion)).finish();
  expect(tools).toMatchObject([
    { status: 'declined', output: 'The user did not approve this step in time.' },
  ]);
  expect(await find('artifact', 'notes')).toBeDefined();
});
