import type { Json } from '../common/json.ts';
import type { Unsubscribe } from '../sdk/context.ts';

/**
 * Declares the messages that a frame and the page exchange for one feature. Each side opens a channel for the
 * contract, so a wrong name, argument or result is a type error on both.
 */
export interface Contract {
  /** The prefix of its names in messages, as in `files.read`. For a service, the name of its folder. */
  name: string;
  /** Calls from the frame to the page: `{ args, result }` by name. */
  methods: object;
  /** One-way messages from the page to the frame: the data by name. */
  events: object;
  /** Calls from the page to the frame: the data by name. The reply is untrusted JSON. */
  requests: object;
}

type Name<Members> = keyof Members & string;

export type CallArgs<Method> = Method extends { args: infer Args } ? Args : never;
export type CallResult<Method> = Method extends { result: infer Result } ? Result : never;

/** Lets a value that may be `undefined` be left out. */
type Parameter<T> = undefined extends T ? [value?: T] : [value: T];

/** The frame's side of a contract. */
export interface GuestChannel<C extends Contract> {
  /** Rejects with an error that has a `code`. */
  call<M extends Name<C['methods']>>(
    method: M,
    ...args: Parameter<CallArgs<C['methods'][M]>>
  ): Promise<CallResult<C['methods'][M]>>;
  /** Like `call`, for a caller that does not wait. A failure goes to the diagnostics log. */
  notify<M extends Name<C['methods']>>(method: M, ...args: Parameter<CallArgs<C['methods'][M]>>): void;
  on<E extends Name<C['events']>>(event: E, listener: (data: C['events'][E]) => void): Unsubscribe;
  /** Sets the handler of a request, replacing any earlier one. */
  handle<R extends Name<C['requests']>>(
    request: R,
    handler: (data: C['requests'][R]) => unknown,
  ): Unsubscribe;
}

/** The page's side of a contract, for one frame. */
export interface HostChannel<C extends Contract> {
  send<E extends Name<C['events']>>(event: E, ...data: Parameter<C['events'][E]>): void;
  /** Resolves to what the frame's handler returns, which is untrusted. Rejects with `timeout`. */
  request<R extends Name<C['requests']>>(
    request: R,
    data: C['requests'][R],
    timeoutMs: number,
  ): Promise<Json>;
}
