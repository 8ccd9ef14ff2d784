import { asDeskshopError, DeskshopError, type ErrorCode } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { createRateLimiter } from '../../common/rate-limit.ts';
import type { Contract, HostChannel } from '../../sandbox/contract.ts';
import type { GuestMessage, HostMessage } from '../../sandbox/protocol.ts';

type Call = Extract<GuestMessage, { type: 'call' }>;
type Reply = Extract<GuestMessage, { type: 'resolve' | 'reject' }>;

/** The page's end of its connection to one frame: calls and replies in both directions. */
export interface HostRpc {
  channel<C extends Contract>(name: C['name']): HostChannel<C>;
  /** Settles the request that the frame has replied to. */
  receiveReply(reply: Reply): void;
  /** Replies to a call from the frame with what `run` returns or throws. */
  serveCall(call: Call, run: (args: unknown) => unknown): Promise<void>;
}

const MAX_JSON_LENGTH = 12 * 2 ** 20;

/** `signal` aborts when the frame is removed, which rejects the requests that are still pending. */
export function createHostRpc(post: (message: HostMessage) => void, signal: AbortSignal): HostRpc {
  const pending = new Map<number, (reply: Reply) => void>();
  const allowCall = createRateLimiter({ burst: 2000, intervalMs: 2 });
  let lastId = 0;
  signal.addEventListener('abort', () => {
    for (const [id, settle] of pending) {
      settle({ type: 'reject', id, code: 'not_available', message: 'The bundle stopped before it replied.' });
    }
  });

  async function request(name: string, data: unknown, timeoutMs: number): Promise<Json> {
    if (signal.aborted) throw new DeskshopError('not_available', 'The bundle has stopped.');
    const id = ++lastId;
    const reply = await new Promise<Reply>((resolve) => {
      const timer = setTimeout(
        () =>
          settle({
            type: 'reject',
            id,
            code: 'timeout',
            message: `The bundle did not reply within ${timeoutMs} ms.`,
          }),
        timeoutMs,
      );
      function settle(outcome: Reply): void {
        clearTimeout(timer);
        pending.delete(id);
        resolve(outcome);
      }
      pending.set(id, settle);
      post({ type: 'request', id, name, data });
    });
    if (reply.type === 'resolve') return parseValue(reply.json) ?? null;
    throw new DeskshopError(reply.code.slice(0, 60) as ErrorCode, reply.message.slice(0, 2000));
  }

  return {
    channel: (prefix) => ({
      send: (event, ...[data]) => post({ type: 'event', name: `${prefix}.${event}`, data }),
      request: (name, data, timeoutMs) => request(`${prefix}.${name}`, data, timeoutMs),
    }),
    receiveReply: (reply) => pending.get(reply.id)?.(reply),
    async serveCall({ id, json }, run) {
      try {
        if (!allowCall()) throw new DeskshopError('rate_limited', 'Too many calls at once. Slow down.');
        post({ type: 'resolve', id, value: await run(parseValue(json)) });
      } catch (error) {
        const { code, message } = asDeskshopError(error, 'not_available');
        post({ type: 'reject', id, code, message });
      }
    },
  };
}

function parseValue(json: string): Json | undefined {
  if (json.length > MAX_JSON_LENGTH) throw new DeskshopError('too_large', 'A value may be 12 MiB at most.');
  try {
    return json ? JSON.parse(json) : undefined;
  } catch {
    throw new DeskshopError('invalid_arguments', 'The value is not JSON.');
  }
}
