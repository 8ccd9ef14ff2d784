import { expect, test } from 'vitest';
import { DeskshopError } from '../../../src/common/errors.ts';
import { LEASE_MS, startReply, stopReply } from '../../../src/server/threads/reply.ts';
import { createThread, listTurns } from '../../../src/server/threads/threads.ts';
import { startTestServer } from '../harness.ts';

const OPTIONS = { prompt: { role: 'user', content: 'Hello' }, agentId: 'daemion' };
const untilStopped = (reply) => new Promise((resolve) => reply.signal.addEventListener('abort', resolve));
const ofThread = ({ messages }) => messages.filter((event) => event.sequence);
const typesOf = (socket) => ofThread(socket).map(({ type }) => type);

async function start() {
  const server = await startTestServer();
  const thread = await createThread(server.context, server.ownerId, { title: 'Test' });
  const listen = (query = '') =>
    server.openSocket(`/stream?token=${server.ownerToken}&threadId=${thread.id}${query}`);
  const reply = (write, options?) => startReply(server.context, thread, { ...OPTIONS, ...options }, write);
  const writeAndWait = (text) =>
    reply(async (current) => {
      current.send({ type: 'text-delta', delta: text });
      await untilStopped(current);
    });
  return { server, thread, listen, reply, writeAndWait };
}

test('a socket gets a reply in order, and its text and steps become a turn', async () => {
  const { thread, listen, reply } = await start();
  const socket = await listen();
  const tool = { id: 'one', name: 'look', status: 'running' };
  const { prompt, finished } = await reply(async ({ send, details }) => {
    for (const delta of ['Good ', 'day\0']) send({ type: 'text-delta', delta });
    send({ type: 'tool-start', tool });
    send({ type: 'tool-end', tool: { ...tool, status: 'done' } });
    details.cost_usd = 0.5;
  });
  const turn = await finished;
  expect(turn).toMatchObject({
    content: 'Good day\0',
    cost_usd: 0.5,
    status: 'done',
    tools: [{ status: 'done' }],
  });
  await expect
    .poll(() => typesOf(socket))
    .toEqual(['message', 'start', 'text-delta', 'tool-start', 'tool-end', 'message', 'finish']);
  expect(socket.messages[0]).toEqual({ type: 'connected', threadId: thread.id });
  expect(ofThread(socket).map(({ turnId, sequence }) => [turnId, sequence])).toEqual(
    [1, 2, 3, 4, 5, 6, 7].map((sequence) => [prompt.id, sequence]),
  );
});

test('a socket that opens during a reply gets all of it, and none of the one before', async () => {
  const { server, thread, listen, reply, writeAndWait } = await start();
  await (await reply(async () => {})).finished;
  const { finished } = await writeAndWait('So far');
  const socket = await listen();
  await expect.poll(() => typesOf(socket)).toEqual(['message', 'start', 'text-delta']);
  await expect(reply(async () => {})).rejects.toMatchObject({ code: 'conflict' });
  stopReply(server.context, thread.id);
  expect(await finished).toMatchObject({ content: 'So far', status: 'stopped' });
  await expect.poll(() => typesOf(socket).slice(3)).toEqual(['message', 'stopped']);
  const resumed = await listen(`&after=${ofThread(socket)[2].sequence}`);
  await expect.poll(() => typesOf(resumed)).toEqual(['message', 'stopped']);
});

test('a reply that has ended is sent again only for as long as it asks', async () => {
  const { server, listen, reply } = await start();
  await (await reply(async () => {}, { replayMs: 1000 })).finished;
  const early = await listen();
  await expect.poll(() => typesOf(early)).toEqual(['message', 'start', 'message', 'finish']);
  server.clock.advance(1000);
  const late = await listen();
  const { prompt } = await reply(async () => {});
  await expect.poll(() => typesOf(late)).toContain('finish');
  expect(new Set(ofThread(late).map(({ turnId }) => turnId))).toEqual(new Set([prompt.id]));
});

test('a failure keeps the text so far, and says why', async () => {
  const { reply } = await start();
  const { finished } = await reply(async ({ send }) => {
    send({ type: 'text-delta', delta: 'Half' });
    throw new DeskshopError('request_failed', 'The model hung up.');
  });
  expect(await finished).toMatchObject({ content: 'Half', status: 'failed', error: 'The model hung up.' });
});

test('a shutdown saves the text so far', async () => {
  const { server, thread, writeAndWait } = await start();
  await writeAndWait('Half');
  await server.restart();
  expect((await listTurns(server.context.db, thread.id, 10))[1]).toMatchObject({
    content: 'Half',
    status: 'stopped',
  });
});

test('the reply of a node that has died is saved once, when its lease has ended', async () => {
  const { server, thread, listen, reply, writeAndWait } = await start();
  const abandoned = await writeAndWait('Half');
  const socket = await listen();
  await expect.poll(() => typesOf(socket)).toContain('text-delta');
  server.clock.advance(LEASE_MS);
  await (await reply(async ({ send }) => send({ type: 'text-delta', delta: 'Next' }))).finished;
  stopReply(server.context, thread.id);
  expect(await abandoned.finished).toBeUndefined();
  const turns = await listTurns(server.context.db, thread.id, 10);
  expect(turns.map(({ content, status }) => `${content} ${status}`)).toEqual([
    'Hello done',
    'Half failed',
    'Hello done',
    'Next done',
  ]);
  expect(turns[1].agent_id).toBe(OPTIONS.agentId);
});

test('another account cannot listen to a thread, and no other route takes a token from the query', async () => {
  const { server, thread } = await start();
  const { token } = await server.addUser('other');
  await expect(server.openSocket(`/stream?threadId=${thread.id}`, { token })).rejects.toMatchObject({
    status: 404,
  });
  expect((await server.request('GET', `/extensions?token=${token}`)).status).toBe(401);
});
