// A small commit travels with its announcement, which saves the account's other devices a request.
import type { Delta, SocketMessage } from '../../protocol/sync.ts';
import type { ServerContext } from '../context.ts';
import { addCount } from '../counts.ts';
import { oncePerServer } from '../once-per-server.ts';

/** The length of all keys and texts. A larger commit is pulled. */
const MAX_DELTA_LENGTH = 4096;

/** Another node parses its own copy of an announcement, so users' data never passes through the broker. */
export const deltas = new WeakMap<SocketMessage, Delta>();

const getSocketCounts = oncePerServer(() => new Map<string, number>());

/** Counts a socket of a stream on this node. Returns the teardown. */
export function countSocket(context: ServerContext, streamId: string): () => void {
  const counts = getSocketCounts(context);
  addCount(counts, streamId, 1);
  return () => addCount(counts, streamId, -1);
}

/** One socket is the writer's own. */
export function hasOtherSockets(context: ServerContext, streamId: string): boolean {
  return (getSocketCounts(context).get(streamId) ?? 0) > 1;
}

export function fitsDelta(changes: { key: string; text: string | null }[]): boolean {
  return (
    changes.reduce((sum, { key, text }) => sum + key.length + (text?.length ?? 0), 0) <= MAX_DELTA_LENGTH
  );
}
