// A body stays in memory until it has been handled, and a reply until it has been read. A client decides how long both take.
import type { HttpBindings } from '@hono/node-server';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Caller } from '../accounts/tokens.ts';
import type { Limits } from '../config.ts';
import { addCount } from '../counts.ts';
import { rateLimitError } from './errors.ts';

/**
 * Counts `bytes` against the caller's account until the reply has ended. It throws if the account is at its limit.
 * `hasTakenEffect` marks the reply to a request that must not be sent again.
 */
export type Reserve = (
  bindings: HttpBindings,
  caller: Caller | undefined,
  bytes: number,
  hasTakenEffect?: boolean,
) => void;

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

  return (bindings, caller, bytes, hasTakenEffect) => {
    // The rate limits bound what is small, so an account at its limit can still sync a note, or sign a device out.
    if (!caller || bytes <= bodyBytes) return;
    const { id } = caller.user;
    // A reply that cannot be asked for again has room of its own, which downloads cannot fill.
    const limit = accountTransferBytes * (hasTakenEffect ? 2 : 1);
    if ((totals.get(id) ?? 0) >= limit) {
      const problem = `This account has ${Math.ceil(limit / MIB)} MiB of uploads and downloads under way.`;
      if (!hasTakenEffect) throw rateLimitError(problem, 5);
      const message = `The request was carried out, so do not repeat it. Its reply was dropped. ${problem}`;
      throw new DeskshopError('reply_dropped', message);
    }
    addCount(totals, id, bytes);
    onReplyEnd(bindings, () => addCount(totals, id, -bytes));
  };
}
