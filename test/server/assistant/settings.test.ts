import { expect, onTestFinished, test } from 'vitest';
import { readModelConfig } from '../../../src/cli/model-config.ts';
import { findPrice, getBaseUrl } from '../../../src/server/assistant/model-settings.ts';
import { dumpDatabase } from '../harness.ts';
import { startSource } from '../source.ts';
import { MODEL_KEY, startAssistant } from './helpers.ts';

test('an administrator connects a model, whose key nobody can read back', async () => {
  const { model, server, call, chat } = await startAssistant({ model: undefined });
  expect(await call('POST', '/chat', { content: 'Hello' })).toMatchObject({
    status: 501,
    body: { code: 'setup_required' },
  });
  expect((await call('GET', '/threads')).body).toEqual([]);
  model.script('', ['OK']);
  expect((await call('POST', '/model/test', { settings: model.settings })).body).toEqual({
    ok: true,
    message: 'mock-model answered.',
  });
  expect((await call('GET', '/model')).body.model).toBeNull();
  const { key: _key, ...settings } = model.settings;
  expect((await call('PUT', '/model', model.settings)).body).toEqual({
    model: 'mock-model',
    settings,
    has_key: true,
    is_fixed: false,
  });
  await server.restart();
  expect((await chat('Hello')).cost_usd).toBe(0.002);
  const { token } = await server.addUser('member');
  expect((await server.request('GET', '/model', { token })).body).toEqual({ model: 'mock-model' });
  expect((await dumpDatabase(server.context.db)).join()).not.toContain(MODEL_KEY);
  await call('DELETE', '/model');
  expect((await call('POST', '/model/test')).status).toBe(400);
});

test('the key goes only to the address that it was entered for', async () => {
  const { model, call } = await startAssistant({ model: undefined });
  const source = await startSource((_request, response) => response.writeHead(401).end());
  onTestFinished(source.stop);
  const { key: _key, ...settings } = { ...model.settings, url: source.origin };
  await call('PUT', '/model', model.settings);
  for (const reply of [
    await call('PUT', '/model', settings),
    await call('POST', '/model/test', { settings }),
  ])
    expect(reply).toMatchObject({
      status: 400,
      body: { error: expect.stringContaining('Enter the key again') },
    });
  await call('PUT', '/model', { ...settings, key: 'second-key' });
  await call('PUT', '/model', { ...settings, url: `${source.origin}/v1`, model: 'renamed' });
  expect((await call('POST', '/model/test')).body).toMatchObject({
    ok: false,
    message: expect.stringContaining('refused the key'),
  });
  expect((await call('PUT', '/model', { ...settings, key: '' })).body.has_key).toBe(false);
  await call('POST', '/model/test');
  expect(source.requests.map(({ headers }) => headers.authorization)).toEqual([
    'Bearer second-key',
    undefined,
  ]);
});

test('tiers map to their models, and a member gets only the models that are named', async () => {
  const { model, server, call, chat, add } = await startAssistant({ model: undefined });
  await call('PUT', '/model', { ...model.settings, tiers: { haiku: 'small' } });
  model.script('', ['OK']);
  await add('agent', 'quick', { model: 'haiku' });
  for (const [fields, expected] of [
    [{ agentId: 'haiku' }, 'small'],
    [{ agentId: 'quick' }, 'small'],
    [{ agentId: 'quick', model: 'opus' }, 'mock-model'],
    [{ model: 'claude-sonnet-4-6' }, 'mock-model'],
    [{ model: 'other' }, 'other'],
  ])
    expect([(await chat('Hello', fields)).model, model.requests.at(-1).model]).toEqual([expected, expected]);
  const { token } = await server.addUser('member');
  const reply = await server.request('POST', '/chat', { token, body: { content: 'Hello', model: 'other' } });
  expect(reply.body.error).toContain('This server has no model "other"');
});

test('variables set the model, which the API then cannot', async () => {
  const { model, call } = await startAssistant();
  expect(readModelConfig(model.env)).toEqual(model.settings);
  expect((await call('PUT', '/model', model.settings)).status).toBe(409);
  expect((await call('GET', '/model')).text).not.toContain(MODEL_KEY);
  expect(readModelConfig({ DESKSHOP_MODEL: '' })).toBeUndefined();
  const claude = readModelConfig({
    DESKSHOP_MODEL_PROVIDER: 'anthropic',
    DESKSHOP_MODEL_HAIKU: 'a',
    DESKSHOP_MODEL_PRICES: 'a=0.5/2',
  });
  expect(['a', claude.model, 'constructor'].map((name) => findPrice(claude, name)?.output)).toEqual([
    2,
    15,
    undefined,
  ]);
  expect(findPrice({ ...claude, url: model.mock.url }, claude.model)).toBeUndefined();
  for (const [name, value, problem] of [
    ['DESKSHOP_MODEL_PROVIDER', 'ollama', 'is not valid. Use anthropic or openai-compatible.'],
    ['DESKSHOP_MODEL_URL', 'localhost:11434', 'is not valid. Use an address such as'],
    ['DESKSHOP_MODEL_KEY', 'two words', 'is not valid. A key has no spaces'],
    ['DESKSHOP_MODEL_PRICES', '$3', 'has "$3"'],
    ['DESKSHOP_MODEL', '', 'is missing'],
  ])
    expect(() => readModelConfig({ ...model.env, [name]: value })).toThrow(`${name} ${problem}`);
});

test.each([
  ['', '/v1'],
  ['/v1/', '/v1'],
  ['/api', '/api/v1'],
  ['/v1/chat/completions', '/v1'],
  ['/v1beta/openai/', '/v1beta/openai'],
])('an address with the path "%s" is used as "%s"', (path, expected) => {
  expect(getBaseUrl({ url: `https://example.org${path}` })).toBe(`https://example.org${expected}`);
});
