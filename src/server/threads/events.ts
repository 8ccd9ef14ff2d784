// A reply's events are saved, and only announced through the broker. So every node sends them in order and once.

import { collectReply } from '../../protocol/collect-reply.ts';
import type { ReplyEvent, ThreadEvent, ToolCall, Turn } from '../../protocol/threads.ts';
import type { Database } from '../database/database.ts';
import { toChunks } from '../sync/rows.ts';
import type { ThreadRow } from './threads.ts';

export const getEventsTopic = (threadId: string): string => `thread-events/${threadId}`;

/** The caller has locked the thread's row, and saves the `last_sequence` that this returns. */
export async function insertEvents(
  trx: Database,
  { id, last_sequence }: Pick<ThreadRow, 'id' | 'last_sequence'>,
  turnId: string,
  events: ReplyEvent[],
): Promise<number> {
  const rows = events.map((event, index) => ({
    thread_id: id,
    sequence: last_sequence + index + 1,
    turn_id: turnId,
    event_json: JSON.stringify(event),
  }));
  for (const chunk of toChunks(rows)) await trx.insertInto('thread_events').values(chunk).execute();
  return last_sequence + rows.length;
}

export async function readEvents(db: Database, threadId: string, after = 0): Promise<ThreadEvent[]> {
  const query = db.selectFrom('thread_events').selectAll().where('thread_id', '=', threadId);
  const rows = await query.where('sequence', '>', after).orderBy('sequence').execute();
  return rows.map(({ event_json, turn_id, sequence }) => ({
    ...JSON.parse(event_json),
    threadId,
    turnId: turn_id,
    sequence,
  }));
}

/** Returns what is saved of a reply's events. A step that never ended has failed. */
export function toTurnContent(events: ReplyEvent[]): Pick<Turn, 'content' | 'tools'> {
  const { content, tools } = collectReply(events);
  const ended = tools.map(
    ({ approval: _approval, browser: _browser, ...tool }): ToolCall =>
      tool.status === 'running' ? { ...tool, status: 'failed' } : tool,
  );
  return { content, ...(ended.length > 0 && { tools: ended }) };
}
