import { shorten } from '../../common/shorten.ts';
import type { AgentActivity } from '../../protocol/review.ts';
import { findAgent } from '../assistant/agents.ts';
import type { ServerContext } from '../context.ts';
import { apiError } from '../http/errors.ts';
import { toTurn } from '../threads/threads.ts';

const MAX_SNIPPET_LENGTH = 150;

/** Returns the turns of an agent's threads, and its replies in any other, newest first. */
export async function listActivity(
  context: ServerContext,
  userId: string,
  nameOrId: string,
  limit: number,
): Promise<AgentActivity[]> {
  const agent = await findAgent(context, userId, nameOrId);
  if (!agent)
    throw apiError(
      'not_found',
      'agent not found',
      'There is no such agent. GET /extensions?type=agent lists them.',
    );
  const rows = await context.db
    .selectFrom('turns')
    .innerJoin('threads', 'threads.id', 'turns.thread_id')
    .selectAll('turns')
    .select('title_json')
    .where('turns.user_id', '=', userId)
    .where(({ fn }) => fn.coalesce('turns.agent_id', 'threads.agent_id'), '=', agent.name)
    .orderBy('position', 'desc')
    .limit(limit)
    .execute();
  return rows.map((row) => {
    const { id, thread_id, role, content, error = '', status, cost_usd, created_at } = toTurn(row);
    const snippet = shorten(content || error, MAX_SNIPPET_LENGTH);
    return {
      id,
      thread_id,
      thread_title: JSON.parse(row.title_json),
      role,
      content: snippet,
      status,
      cost_usd,
      created_at,
    };
  });
}
