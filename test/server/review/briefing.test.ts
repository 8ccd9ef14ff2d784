import { expect, test } from 'vitest';
import { createThread, insertTurn } from '../../../src/server/threads/threads.ts';
import { startAssistant } from '../assistant/helpers.ts';
import { startTestServer } from '../harness.ts';
import { useJobs, waitFor } from '../jobs/helpers.ts';

const DAY_MS = 86_400_000;

async function addChat({ context, ownerId, clock }, fields, contents) {
  const thread = await createThread(context, ownerId, { title: 'Plans', ...fields });
  for (const [index, content] of contents.entries()) {
    const author = index % 2 ? { role: 'assistant', agent_id: thread.agent_id } : { role: 'user' };
    await insertTurn(context.db, thread, { ...author, content }, clock.time);
  }
}

test("an agent's activity has its turns from all threads, newest first and shortened", async () => {
  const server = await startTestServer();
  const { send, add } = useJobs(server);
  const writer = await add('agent', 'writer', {});
  await addChat(server, { agent_id: 'opus' }, Array(22).fill('Earlier'));
  await addChat(server, { agent_id: 'writer' }, ['For the writer']);
  await addChat(server, { agent_id: 'opus', title: 'Trip' }, ['Where to?', 'Far. '.repeat(50)]);
  const rows = await send('GET', '/agents/opus/activity');
  expect([rows.length, rows[0].content.length]).toEqual([20, 150]);
  expect(rows.slice(0, 3)).toMatchObject([
    { role: 'assistant', thread_title: 'Trip' },
    { content: 'Where to?' },
    { content: 'Earlier' },
  ]);
  expect(await send('GET', '/agents/opus/activity?limit=50')).toHaveLength(24);
  expect(await send('GET', `/agents/${writer.id}/activity`)).toMatchObject([{ content: 'For the writer' }]);
  expect(
    await useJobs(server, (await server.addUser('ann')).token).send('GET', '/agents/opus/activity'),
  ).toEqual([]);
});

test('the briefing counts real work, is scoped to a project, and is served stale while it is made again', async () => {
  const server = await startTestServer();
  const { send, add, addJob, run } = useJobs(server);
  const readFresh = () =>
    waitFor(async () => {
      const briefing = await send('GET', '/briefing');
      expect(briefing.stale).toBe(false);
      return briefing;
    });
  const empty = await send('GET', '/briefing');
  expect(empty).toMatchObject({
    stale: false,
    summary: 'No agent has replied in the last 24 hours.',
    agents: [],
  });
  server.clock.advance(1000);
  expect(await send('GET', '/briefing')).toEqual(empty);

  await addJob('broken', { schedule: '0 0 1 1 *' });
  await run('broken');
  await add('command', 'made', { prompt: 'Hello' }, { source: 'agent' });
  await addChat(server, { agent_id: 'opus', project_id: 'my-project' }, ['Hi', 'Hello']);
  await addChat(server, { agent_id: 'pulse' }, ['Hi', 'Hello', 'Bye', 'Bye']);
  expect(await send('GET', '/briefing')).toEqual({ ...empty, stale: true });
  expect(await readFresh()).toMatchObject({
    summary:
      'Agents have replied 3 times in the last 24 hours. You have 1 enabled job, with 1 failing. Waiting for you: 1 extension.',
    agents: [
      { agent_id: 'pulse', replies: 2 },
      { agent_id: 'opus', replies: 1 },
    ],
    jobs: { failing: [{ name: 'broken' }], upcoming: [{ name: 'broken' }] },
  });
  expect(await send('GET', '/briefing?project_id=my-project')).toMatchObject({
    project_id: 'my-project',
    agents: [{ agent_id: 'opus' }],
    threads: [{ title: 'Plans' }],
  });
  server.clock.advance(DAY_MS);
  expect((await send('GET', '/briefing')).stale).toBe(true);
  expect((await readFresh()).agents).toEqual([]);
});

test('the pulse names proposals and cost spikes, and gives way to a recent reflection', async () => {
  const { server, model } = await startAssistant();
  const { send, addJob, run, writeFile } = useJobs(server);
  const readPulse = () => send('GET', '/pulse/briefing');
  expect(await readPulse()).toEqual({
    prose: 'No improvement is proposed, and no job is failing.',
    highlights: [],
    proposalCount: 0,
    selfReflectAvailable: false,
  });
  model.script('Reflect.', ['All is well. '.repeat(100)]);
  await addJob('daily', { prompt: 'Reflect.', agent: 'opus' });
  for (const count of [1, 1, 1, 3]) {
    expect((await readPulse()).highlights).toEqual([]);
    server.clock.advance(DAY_MS);
    for (let index = 0; index < count; index++) await run('daily');
  }
  await writeFile('autoresearch/proposals/opus/2026-03-31.md', '---\ntitle: Fewer words\n---\nBe brief.');
  expect(await readPulse()).toMatchObject({
    prose:
      '1 improvement staged for review: Fewer words (prompt for opus). Cost spike: opus at 3.0x average.',
    highlights: ['Cost spike: opus at 3.0x average'],
    proposalCount: 1,
  });
  await addJob('self-reflect', { prompt: 'Reflect.', agent: 'pulse' });
  await run('self-reflect');
  const { prose, selfReflectAvailable } = await readPulse();
  expect([prose.slice(0, 12), prose.length, selfReflectAvailable]).toEqual(['All is well.', 1000, true]);
  server.clock.advance(DAY_MS);
  expect((await readPulse()).selfReflectAvailable).toBe(false);
});
