import type { ToolResultPart } from 'ai';
import { DeskshopError } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import type { ChatRequest } from '../../protocol/assistant.ts';
import type { ServerContext } from '../context.ts';
import type { Reply } from '../threads/reply.ts';
import { requireAgent } from './agents.ts';
import { clearAnswers } from './answers.ts';
import { runModelTurn } from './model-turn.ts';
import { buildSystemPrompt, readHistory } from './prompt.ts';
import { runStep } from './steps.ts';

/** A model that asks for more calls at once has gone wrong. */
const MAX_CALLS_PER_STEP = 30;

interface RunOptions {
  user: User;
  reply: Reply;
  /** A name, an id or a tier. */
  agent?: string;
  model?: string;
  /** Wrap whatever the user did not write in `markAsData`. */
  prompt: string;
  /** Nobody can be asked, so a step that would ask is refused. The thread's earlier turns are left out. */
  isUnattended: boolean;
  browser?: ChatRequest['browser'];
}

/**
 * Streams an agent's text and steps into a reply, and fills its `details`. It throws a `DeskshopError` if there is
 * no model, a control refuses, or the model fails.
 */
export async function runAgent(context: ServerContext, options: RunOptions): Promise<void> {
  const { user, reply, model, prompt, isUnattended, browser } = options;
  const { signal, details } = reply;
  const agent = await requireAgent(context, user.id, options.agent);
  await runModelTurn(context, { user, agent, model, signal, details }, async (turn) => {
    const messages = isUnattended ? [] : await readHistory(context, reply);
    messages.push({ role: 'user', content: prompt });
    const tools = await (await import('./tools/list.ts')).listTools({ context, user, agent, browser });
    const manuals = tools.flatMap(({ manual }) => manual ?? []);
    const system = await buildSystemPrompt(context, user, agent, isUnattended, manuals);
    const alwaysAsk = agent.record.definition.permissions?.requires_approval ?? [];
    await clearAnswers(context, reply.thread.id);
    let hasText = false;
    let separator = '';

    function onText(text: string): void {
      reply.send({ type: 'text-delta', delta: separator + text });
      separator = '';
      hasText = true;
    }

    // The turn ends this loop at its step limit.
    for (;;) {
      const { calls, messages: said } = await turn.request({ system, messages, tools, onText });
      if (calls.length === 0) return;
      if (calls.length > MAX_CALLS_PER_STEP)
        throw new DeskshopError(
          'invalid_reply',
          `The model asked for ${calls.length} tools at once, so none was run.`,
        );
      const results: ToolResultPart[] = [];
      for (const call of calls)
        results.push(await runStep({ context, reply, turn, tools, isUnattended, alwaysAsk }, call));
      messages.push(...said, { role: 'tool', content: results });
      separator = hasText ? '\n\n' : '';
    }
  });
}
