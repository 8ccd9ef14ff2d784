import type { Json } from '../../bundle/bundle.ts';
import { asDeskshopError, DeskshopError, type ErrorCode } from '../../bundle/errors.ts';
import { allowance } from '../../sandbox/allowance.ts';
import type { ToGuest } from '../../sandbox/protocol.ts';
import type { Caller } from '../../services/service.ts';

/** Both directions of asking and answering over one connection. */
export interface Calls {
  ask: Caller['ask'];
  /** Takes the frame's reply to `ask`. */
  settle(id: number, text: string, code: string): void;
  /** Answers a call of the frame's with what `run` gives or throws. */
  serve(id: number, args: string, run: (args: unknown) => unknown): Promise<void>;
}

const LONGEST_JSON = 12 * 2 ** 20;

export function createCalls(post: (message: ToGuest) => void, gone: AbortSignal): Calls {
  const waiting = new Map<number, Calls['settle']>();
  const allowed = allowance(2000, 500);
  let lastId = 0;
  gone.addEventListener('abort', () => {
    for (const [id, settle] of waiting) settle(id, 'It stopped before it answered.', 'not_available');
  });

  return {
    ask: (name, data, milliseconds) =>
      new Promise<Json>((resolve, reject) => {
        if (gone.aborted) throw new DeskshopError('not_available', 'It has stopped.');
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
