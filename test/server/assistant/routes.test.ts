import { expect, test } from 'vitest';
import { startAssistant } from './helpers.ts';

test("the routes give the guides' errors", async () => {
  const { call, add } = await startAssistant();
  await add('agent', 'asleep', {}, { enabled: false });
  const thread = (await call('POST', '/threads', { agent_id: 'daemion' })).body;
  const content = 'Hello';
  for (const [request, body, status, error, fields] of [
    ['POST /chat', undefined, 400, 'Request body required'],
    ['POST /chat', { content: ' ' }, 400, 'validation failed'],
    ['POST /chat', { content, timeZone: 'Mars/Base' }, 400, 'validation failed'],
    ['POST /chat', { content, agentId: 'nobody' }, 400, 'agent not found', { agent_id: 'nobody' }],
    ['POST /chat', { content, agentId: 'asleep' }, 400, 'agent is disabled', { agent_id: 'asleep' }],
    ['POST /chat', { content: '@asleep wake up' }, 400, 'agent is disabled'],
    ['POST /chat', { content, threadId: 'thr_none\0' }, 404, 'thread not found'],
    ['POST /chat', { content, projectId: 'prj_none' }, 404, 'project not found'],
    ['POST /chat/stop', {}, 400, 'validation failed'],
    ['POST /chat/stop', { threadId: 'thr_none' }, 404, 'thread not found'],
    ['GET /chat', undefined, 405, 'method not allowed'],
    ['POST /threads', {}, 400, 'agent_id is required'],
    ['GET /threads/thr_none', undefined, 404, 'thread not found'],
    [`POST /threads/${thread.id}/turns`, { role: 'robot', content }, 400, 'invalid role: robot'],
    ['GET /agents/nobody/soul', undefined, 404, 'agent not found'],
    ['PUT /soul', { content: 5 }, 400, 'content must be a string'],
    ['PUT /soul', { content: 'é'.repeat(51_201) }, 413, 'soul content too large (max 100KB)'],
    ['POST /projects', { name: 'Home' }, 400, 'name and path are required'],
    ['POST /projects', { name: 'Home', path: '/etc' }, 400, 'path must be within home directory: /etc'],
    ['GET /projects/prj_none', undefined, 404, 'project not found'],
  ])
    expect(await call(...request.split(' '), body), request).toMatchObject({
      status,
      body: { error, ...fields },
    });
  expect((await call('GET', '/threads')).body).toEqual([thread]);
});

test('agents are listed, and a soul is read and written', async () => {
  const { call } = await startAssistant();
  expect((await call('GET', '/agents')).body).toMatchObject([
    { name: 'daemion', title: 'Assistant' },
    { name: 'pulse' },
  ]);
  expect((await call('GET', '/soul')).body).toEqual({ content: '' });
  const content = 'é'.repeat(51_200);
  expect((await call('PUT', '/soul', { content })).body).toEqual({ status: 'ok' });
  expect((await call('GET', '/agents/daemion/soul')).body).toEqual({ content });
});

test('a project gives its threads their agent, and threads are listed, renamed and deleted', async () => {
  const { server, model, call, chat, send } = await startAssistant();
  model.script('Hello', ['Hi.']);
  const project = (
    await call('POST', '/projects', { name: 'Garden', path: '/Users/kim/garden', default_agent: 'pulse' })
  ).body;
  const first = await chat('Hello\0', { projectId: project.id });
  expect(first).toMatchObject({ agent_id: 'pulse', project_id: project.id });
  server.clock.advance(1000);
  model.script('Slowly', ['word '.repeat(2000)], { chunkSize: 5, latency: 20 });
  const second = await send('Slowly');
  await call('PATCH', `/threads/${first.thread_id}`, { title: 'Roses' });
  const listTitles = async (query = '') =>
    (await call('GET', `/threads${query}`)).body.map(({ title }) => title);
  expect([await listTitles(), await listTitles(`?project_id=${project.id}`)]).toEqual([
    ['Slowly', 'Roses'],
    ['Roses'],
  ]);
  await second.waitFor(({ delta }) => delta);
  expect((await call('DELETE', `/threads/${second.threadId}`)).status).toBe(204);
  expect(await listTitles()).toEqual(['Roses']);
  expect((await call('GET', `/threads/${first.thread_id}/turns?limit=1`)).body).toEqual([first]);
  await call('DELETE', `/projects/${project.id}`);
  expect((await call('GET', '/projects?archived=')).body).toEqual([]);
  expect((await call('GET', '/projects?archived=true')).body).toMatchObject([
    { name: 'Garden', archived_at: expect.any(String) },
  ]);
});

test("an account's turns and its replies at a time are bounded", async () => {
  const { model, call, send } = await startAssistant({
    limits: { accountTurnBytes: 5000, concurrentReplies: 1 },
  });
  model.script('Slowly', ['word '.repeat(2000)], { chunkSize: 5, latency: 20 });
  const sent = await send('Slowly');
  expect((await call('POST', '/chat', { content: 'Slowly' })).status).toBe(429);
  await call('POST', '/chat/stop', { threadId: sent.threadId });
  await sent.finish();
  const addTurn = async () =>
    (await call('POST', `/threads/${sent.threadId}/turns`, { role: 'user', content: 'é'.repeat(2500) }))
      .status;
  expect([await addTurn(), await addTurn()]).toEqual([201, 413]);
  for (const threadId of [undefined, sent.threadId])
    expect((await call('POST', '/chat', { content: 'Slowly', threadId })).status).toBe(413);
  await call('DELETE', `/threads/${sent.threadId}`);
  expect((await call('POST', '/chat', { content: 'Slowly' })).status).toBe(201);
});
