import type { User } from '../../protocol/accounts.ts';
import type { ServerContext } from '../context.ts';
import type { Reply } from '../threads/reply.ts';
import { requireAgent } from './agents.ts';
import { runModelTurn } from './model-turn.ts';
import { buildSystemPrompt, readHistory } from './prompt.ts';

export interface RunOptions {
  user: User;
  reply: Reply;
  /** A name, an id or a tier. */
  agent?: string;
  model?: string;
  /** Wrap whatever the user did not write in `markAsData`. */
  prompt: string;
  /** Nobody can be asked, so a step that would ask is refused. The thread's earlier turns are left out. */
  isUnattended: boolean;
}

/**
 * Streams an agent's text and steps into a reply, and fills its `details`. It throws a `DeskshopError` if there is
 * no model, a control refuses, or the model fails.
 */
export async function runAgent(context: ServerContext, options: RunOptions): Promise<void> {
  const { user, reply, model, prompt, isUnattended } = options;
  const { signal, details } = reply;
  const agent = await requireAgent(context, user.id, options.agent);
  await runModelTurn(context, { user, agent, model, signal, details }, async (turn) => {
    const system = await buildSystemPrompt(context, user, agent, isUnattended);
    const messages = isUnattended ? [] : await readHistory(context, reply);
    messages.push({ role: 'user', content: prompt });
    await turn.request({ system, messages, onText: (delta) => reply.send({ type: 'text-delta', delta }) });
  });
}
