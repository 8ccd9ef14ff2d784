import { expect, test } from 'vitest';
import { startTestServer } from '../harness.ts';
import { startAssistant } from './helpers.ts';

test('any node takes an answer, and all share one rate cap', async () => {
  const { model, server, add, find, useTools } = await startAssistant();
  const other = await startTestServer({ ...server.location, model: model.settings });
  const post = (path, body) => other.request('POST', path, { token: server.ownerToken, body });
  await add('artifact', 'notes', {});
  await add('control', 'slow', { setting: 'rate.turns_per_day', value: 1 });
  const sent = await useTools(['delete_extension', { type: 'artifact', name: 'notes' }]);
  const { tool } = await sent.waitFor((event) => event.tool?.approval);
  await post('/chat/answer', { threadId: sent.threadId, stepId: tool.id, kind: 'approval', approved: true });
  expect((await sent.finish()).tools).toMatchObject([{ status: 'done' }]);
  expect(await find('artifact', 'notes')).toBeUndefined();
  expect((await post('/chat', { content: 'Again' })).status).toBe(429);
});
