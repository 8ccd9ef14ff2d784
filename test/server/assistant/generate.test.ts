import { expect, test } from 'vitest';
import { listSpending } from '../../../src/server/assistant/costs.ts';
import { generate } from '../../../src/server/assistant/generate.ts';
import { runAgent } from '../../../src/server/assistant/run-agent.ts';
import { startReply } from '../../../src/server/threads/reply.ts';
import { createThread } from '../../../src/server/threads/threads.ts';
import { PROVIDERS, startAssistant } from './helpers.ts';

test.each(PROVIDERS)(
  '%s: other features can ask the model, and are charged in the usage log',
  async (provider) => {
    const { model, server, user } = await startAssistant({ provider });
    const { context } = server;
    model.script('rain', ['Take a coat.']);
    const request = {
      user,
      agent: 'pulse',
      system: 'Be brief.',
      prompt: 'Will it rain?',
      signal: context.signal,
    };
    expect(await generate(context, request)).toEqual({ text: 'Take a coat.', cost_usd: 0.002 });
    expect(model.requests[0].tools).toBeUndefined();

    const thread = await createThread(context, user.id, { title: 'Job' });
    const options = { prompt: { role: 'user', content: 'Run' }, agentId: null };
    const { finished } = await startReply(context, thread, options, (reply) =>
      runAgent(context, { user, reply, agent: 'haiku', prompt: 'Any rain?', isUnattended: true }),
    );
    expect(await finished).toMatchObject({ content: 'Take a coat.', agent_id: 'haiku', model: 'mock-model' });
    const used = { turns: 1, input_tokens: 1000, output_tokens: 200, cost_usd: 0.002 };
    const spending = await listSpending(context, user.id);
    expect(spending.sort((a, b) => a.agent_id.localeCompare(b.agent_id))).toMatchObject([
      { agent_id: 'haiku', ...used },
      { agent_id: 'pulse', ...used },
    ]);
  },
);
