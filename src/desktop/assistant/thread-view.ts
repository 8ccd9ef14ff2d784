// What the panel shows of a thread: what was read from the server, and the events that have arrived since.
import type { ThreadDetail } from '../../protocol/assistant.ts';
import { collectReply } from '../../protocol/collect-reply.ts';
import type { ThreadEvent, ToolCall, Turn } from '../../protocol/threads.ts';

export interface LiveReply {
  content: string;
  tools: ToolCall[];
}

export interface ThreadView {
  turns: Turn[];
  /** The reply under way. */
  live?: LiveReply;
}

/** Returns the events with one more. One that a new connection has repeated is left out. */
export function addEvent(events: readonly ThreadEvent[], event: ThreadEvent): readonly ThreadEvent[] {
  const last = events.at(-1);
  if (last && event.sequence <= last.sequence) return events;
  // Of earlier replies, only the turns are still needed.
  return [
    ...(last?.turnId === event.turnId ? events : events.filter(({ type }) => type === 'message')),
    event,
  ];
}

export function toThreadView(thread: ThreadDetail | undefined, events: readonly ThreadEvent[]): ThreadView {
  if (!thread) return { turns: [] };
  const known = new Set(thread.turns.map(({ id }) => id));
  const added = events.flatMap((event) =>
    event.type === 'message' && event.sequence > thread.sequence && !known.has(event.message.id)
      ? [event.message]
      : [],
  );
  const turns = [...thread.turns, ...added];
  const last = events.at(-1);
  const current = events.filter(({ turnId }) => turnId === last?.turnId);
  const hasEnded = current.some((event) => event.type === 'message' && event.message.id !== event.turnId);
  // The end of a reply is not sent again to a socket that was away, so the newer of the two decides.
  const isLive = last && last.sequence > thread.sequence ? !hasEnded : thread.is_replying;
  if (!isLive) return { turns };
  return { turns, live: collectReply(hasEnded ? [] : current) };
}

/** Cuts a reply's text at its steps, and returns both in the order in which they happened. */
export function splitReply(content: string, tools: ToolCall[] = []): (string | ToolCall)[] {
  let start = 0;
  const parts = tools.flatMap((tool) => {
    const text = content.slice(start, tool.position ?? start);
    start += text.length;
    return [text, tool];
  });
  return [...parts, content.slice(start)].filter((part) => typeof part !== 'string' || part.trim());
}
