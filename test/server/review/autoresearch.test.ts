import { expect, test } from 'vitest';
import { PROVIDERS, startAssistant } from '../assistant/helpers.ts';
import { startTestServer } from '../harness.ts';
import { useJobs, waitFor } from '../jobs/helpers.ts';

const CONFIG = {
  domain: 'agent:opus',
  asset_path: '/Users/me/.daemion/agents/opus/system.md',
  rubric_path: '/Users/me/.daemion/agents/opus/rubric.md',
};
const toReply = (content) =>
  `<title>Ask first</title><reason>It guesses less.</reason>\n<content>\n${content}\n</content>`;

function useResearch(server) {
  const user = useJobs(server);
  return {
    ...user,
    async writeInputs() {
      await user.writeFile('agents/opus/system.md', 'Answer fast.\n');
      await user.writeFile('agents/opus/rubric.md', 'Prefers care');
    },
    /** Runs an iteration to its end, and returns the latest experiment. */
    async iterate(more = {}) {
      const { status, body } = await user.call('POST', '/autoresearch/run', { ...CONFIG, ...more });
      expect([status, body]).toEqual([
        202,
        { status: 'started', iterationId: `iter-${server.clock.time}`, domain: 'agent:opus' },
      ]);
      await waitFor(async () => expect(await user.send('GET', '/autoresearch/iterations')).toEqual([]));
      return (await user.send('GET', '/autoresearch/experiments'))[0];
    },
  };
}

test.each(PROVIDERS)(
  'with %s, a better text is staged, a worse one discarded, and a bad reply is a crash',
  async (provider) => {
    const { server, model } = await startAssistant({ provider });
    const { send, call, iterate, writeInputs, writeFile, readFile, addJob, run } = useResearch(server);
    await writeInputs();
    await writeFile('checks.sh', 'grep -q Ask system.md');
    function script(proposal, after) {
      model.script('Score this file', [after]);
      model.script('Answer fast.', ['Hasty. <score>5</score>']);
      model.script('Improve this file', [proposal]);
    }

    script(toReply('Ask when unsure.'), '<score>4</score>');
    expect(await iterate()).toMatchObject({
      verdict: 'discard',
      score_before: 0.5,
      score: 0.4,
      description: 'Ask first',
    });
    for (const [proposal, after, verdict, reason] of [
      [toReply('Answer fast.'), '', 'discard', 'no change'],
      ['<title>Cut</title><content>Ask wh', '', 'crash', 'no complete new text'],
      [toReply('Ask.'), '<score>90</score>', 'crash', 'no score'],
      [{ error: { message: 'Slow down' }, status: 429 }, '', 'crash', ''],
    ]) {
      script(proposal, after);
      expect(await iterate()).toMatchObject({ verdict, reason: expect.stringContaining(reason) });
    }
    expect(await send('GET', '/proposals')).toEqual([]);

    for (const after of ['<score>8/10</score>', '<score>7</score>']) {
      script(toReply('Ask when unsure.'), after);
      await iterate({ checks_path: 'checks.sh' });
    }
    expect(JSON.stringify(model.requests.at(-3))).toMatch(
      /Prefers care.*not been run.*grep -q Ask.*were discarded.*Ask first/,
    );
    expect(await readFile('agents/opus/system.md')).toBe('Answer fast.\n');
    const [first, second] = await send('GET', '/proposals');
    expect([first, second]).toMatchObject([
      {
        agent: 'opus',
        name: null,
        title: 'Ask first',
        type: 'prompt',
        rationale: 'It guesses less.',
        score: 0.8,
      },
      { name: 'proposal-2', score: 0.7 },
    ]);
    const path = `/proposals/opus/${first.date}`;
    await send('POST', `${path}/apply`);
    expect(await readFile('agents/opus/system.md')).toBe('Ask when unsure.\n');
    model.script('Hello', ['Hi']);
    await addJob('greet', { prompt: 'Hello', agent: 'opus' });
    await run('greet');
    expect(JSON.stringify(model.requests.at(-1))).toContain('Ask when unsure.');
    expect((await call('POST', `${path}/proposal-2/apply`)).status).toBe(409);
    await send('POST', `${path}/proposal-2/reject`);
    expect(await send('GET', '/autoresearch/confidence?domain=agent:opus')).toMatchObject({
      confidence: { confidence: 3, sampleSize: 3, mad: 0.1 },
      consecutiveDiscards: 1,
    });
  },
);

test('a missing asset or model gives a crash that says so', async () => {
  const { iterate, writeInputs, writeFile } = useResearch(await startTestServer());
  expect(await iterate()).toMatchObject({
    verdict: 'crash',
    reason: expect.stringContaining('no file ~/.daemion/agents/opus/system.md'),
  });
  await writeInputs();
  expect((await iterate()).reason).toMatch(/model/);
  await writeFile('long.md', 'word '.repeat(5000));
  expect((await iterate({ asset_path: 'long.md' })).reason).toContain('too long');
});

test('few iterations run at once, and those that a restart cuts short are crashes', async () => {
  const { server, model } = await startAssistant();
  const { call, send, writeInputs } = useResearch(server);
  await writeInputs();
  model.script('Improve this file', [], { response: () => new Promise(() => {}) });
  const statuses = [];
  for (const _ of [1, 2, 3, 4]) statuses.push((await call('POST', '/autoresearch/run', CONFIG)).status);
  expect([statuses, await send('GET', '/autoresearch/experiments')]).toEqual([[202, 202, 202, 429], []]);
  await server.restart();
  expect(await send('GET', '/autoresearch/experiments')).toMatchObject(
    Array(3).fill({ verdict: 'crash', reason: expect.stringContaining('server stopped') }),
  );
});
