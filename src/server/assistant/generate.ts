import type { User } from '../../protocol/accounts.ts';
import type { ServerContext } from '../context.ts';
import type { ReplyDetails } from '../threads/reply.ts';
import { requireAgent } from './agents.ts';
import { runModelTurn } from './model-turn.ts';

interface GenerateOptions {
  user: User;
  /** Picks the model, and is charged in the usage log. Its own prompt is not used. */
  agent?: string;
  system: string;
  prompt: string;
  signal: AbortSignal;
}

/** Asks the model once, with no tools. It counts as a turn, and throws a `DeskshopError` as `runAgent` does. */
export async function generate(
  context: ServerContext,
  { user, agent, system, prompt, signal }: GenerateOptions,
): Promise<{ text: string; cost_usd: number | null }> {
  const details: ReplyDetails = {};
  const options = { user, agent: await requireAgent(context, user.id, agent), signal, details };
  const { text } = await runModelTurn(context, options, (turn) =>
    turn.request({ system, messages: [{ role: 'user', content: prompt }] }),
  );
  return { text, cost_usd: details.cost_usd ?? null };
}
