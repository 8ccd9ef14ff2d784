// A body stays in memory until it has been handled, and a reply until it has been read. A client decides how long both take.
import type { HttpBindings } from '@hono/node-server';
import { MIB } from '../../bundle/limits.ts';
import type { Caller } from '../accounts/tokens.ts';
import type { Limits } from '../config.ts';
import { addCount } from '../counts.ts';
import { rateLimitError } from './errors.ts';

/** Counts `bytes` against the caller's account until the reply has ended. It throws if the account is at its limit. */
export type Reserve = (bindings: HttpBindings, caller: Caller | undefined, bytes: number) => void;

/** Calls `listener` once, when the reply has been sent or its connection has closed. */
export function onReplyEnd({ incoming: { socket }, outgoing }: HttpBindings, listener: () => void): void {
  function end(): void {
    socket.off('close', end);
    outgoing.off('close', end);
    listener();
  }
  // A reply that waits behind another on its connection gets no event of its own.
  socket.on('close', end);
  outgoing.on('close', end);
  if (socket.destroyed) end();
}

export function createTransferLimiter({ bodyBytes, accountTransferBytes }: Limits): Reserve {
  const totals = new Map<string, number>();

  return (bindings, caller, bytes) => {
    // The rate limits bound what is small, so an account at its limit can still sync a note, or sign a device out.
    if (!caller || bytes <= bodyBytes) return;
    const { id } = caller.user;
    if ((totals.get(id) ?? 0) >= accountTransferBytes) {
      const problem = `This account has ${Math.ceil(accountTransferBytes / MIB)} MiB of uploads and downloads under way.`;
      throw rateLimitError(problem, 5);
    }
    addCount(totals, id, bytes);
    onReplyEnd(bindings, () => addCount(totals, id, -bytes));
  };
}
