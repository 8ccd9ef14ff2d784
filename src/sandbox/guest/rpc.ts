import type { Unsubscribe } from '../../sdk/context.ts';
import type { GuestMessage, HostMessage } from '../protocol.ts';
import type { Guest } from './guest.ts';

export type Post = (...message: GuestMessage) => void;

export interface GuestRpc extends Pick<Guest, 'call' | 'on' | 'answer' | 'report' | 'fail'> {
  post: Post;
  /** Calls the listeners of `on`. One that throws is reported, and the others still run. */
  emit(event: string, data?: unknown): void;
  receive(message: HostMessage): void;
}

type Handler = (data: never) => unknown;

/** A slow page takes messages too slowly for its own limit on their rate to be reached. */
const MOST_WAITING = 4000;

export function codedError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

function describe(error: unknown): [code: string, message: string, stack: string] {
  const { code, message, stack } = Object(error);
  return [typeof code === 'string' ? code : 'script_error', String(message ?? error), String(stack ?? '')];
}

/** The bundle's end of the line to the host. */
export function createGuestRpc(post: Post): GuestRpc {
  const listeners = new Map<string, Set<Handler>>();
  const answers = new Map<string, Handler>();
  const waiting = new Map<number, (value: unknown, code?: string) => void>();
  let lastId = 0;

  function report(error: unknown): void {
    const [, message, stack] = describe(error);
    post('error', message, stack);
  }

  function emit(event: string, data?: unknown): void {
    for (const listener of [...(listeners.get(event) ?? [])]) {
      try {
        listener(data as never);
      } catch (error) {
        report(error);
      }
    }
  }

  async function reply(id: number, name: string, data: unknown): Promise<void> {
    try {
      const handler = answers.get(name);
      if (!handler) throw codedError('not_found', `Nothing here answers "${name}".`);
      post('reply', id, JSON.stringify(await handler(data as never)) ?? 'null', '');
    } catch (error) {
      const [code, message] = describe(error);
      post('reply', id, message, code);
    }
  }

  return {
    post,
    emit,
    report,
    fail: (error) => post('failed', ...describe(error)),
    call: <T>(method: string, args?: unknown) =>
      new Promise<T>((resolve, reject) => {
        const text = JSON.stringify(args) ?? '';
        waiting.set(++lastId, (value, code) =>
          code ? reject(codedError(code, value as string)) : resolve(value as T),
        );
        if (waiting.size < MOST_WAITING) post('call', lastId, method, text);
        else if (waiting.size === MOST_WAITING) post('failed', 'flooded', '', '');
      }),
    on(event: string, listener: Handler): Unsubscribe {
      const set = listeners.get(event) ?? new Set();
      listeners.set(event, set.add(listener));
      return () => set.delete(listener);
    },
    answer(name: string, handler: Handler): Unsubscribe {
      answers.set(name, handler);
      return () => answers.get(name) === handler && answers.delete(name);
    },
    receive(message: HostMessage): void {
      if (message[0] === 'event') emit(message[1], message[2]);
      else if (message[0] === 'ask') void reply(message[1], message[2], message[3]);
      else if (message[0] === 'reply') {
        waiting.get(message[1])?.(message[2], message[3]);
        waiting.delete(message[1]);
      }
    },
  };
}
