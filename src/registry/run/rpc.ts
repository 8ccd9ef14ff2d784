import { asDeskshopError, DeskshopError, type ErrorCode } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { createRateLimiter } from '../../common/rate-limit.ts';
import type { HostMessage } from '../../sandbox/protocol.ts';
import type { Caller } from '../../services/types.ts';

/** Both directions of asking and answering over one connection. */
export interface Calls {
  ask: Caller['ask'];
  /** Takes the frame's reply to `ask`. */
  settle(id: number, text: string, code: string): void;
  /** Answers a call of the frame's with what `run` gives or throws. */
  serve(id: number, args: string, run: (args: unknown) => unknown): Promise<void>;
}

const LONGEST_JSON = 12 * 2 ** 20;

export function createCalls(post: (message: HostMessage) => void, signal: AbortSignal): Calls {
  const waiting = new Map<number, Calls['settle']>();
  const allowed = createRateLimiter(2000, 500);
  let lastId = 0;
  signal.addEventListener('abort', () => {
    for (const [id, settle] of waiting) settle(id, 'It stopped before it answered.', 'not_available');
  });

  return {
    ask: (name, data, milliseconds) =>
      new Promise<Json>((resolve, reject) => {
        if (signal.aborted) throw new DeskshopError('not_available', 'It has stopped.');
        const id = ++lastId;
        const settle: Calls['settle'] = (_, text, code) => {
          clearTimeout(timer);
          waiting.delete(id);
          try {
            if (code) throw new DeskshopError(code.slice(0, 60) as ErrorCode, text.slice(0, 2000));
            resolve(parse(text) ?? null);
          } catch (error) {
            reject(error);
          }
        };
        const timer = setTimeout(
          settle,
          milliseconds,
          id,
          `No answer came in ${milliseconds} ms.`,
          'timeout',
        );
        waiting.set(id, settle);
        post(['ask', id, name, data]);
      }),
    settle: (id, text, code) => waiting.get(id)?.(id, text, code),
    async serve(id, args, run) {
      try {
        if (!allowed()) throw new DeskshopError('rate_limited', 'Too many calls at once. Slow down.');
        post(['reply', id, await run(parse(args))]);
      } catch (error) {
        const { code, message } = asDeskshopError(error, 'not_available');
        post(['reply', id, message, code]);
      }
    },
  };
}

function parse(text: string): Json | undefined {
  if (text.length > LONGEST_JSON) throw new DeskshopError('too_large', 'A value may be 12 MiB at most.');
  try {
    return text ? JSON.parse(text) : undefined;
  } catch {
    throw new DeskshopError('invalid_arguments', 'The value is not JSON.');
  }
}
