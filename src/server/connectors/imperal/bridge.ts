// One Python process, and the runs that are in progress in it.
import { randomUUID } from 'node:crypto';
import { asDeskshopError, DeskshopError } from '../../../common/errors.ts';
import type { User } from '../../../protocol/accounts.ts';
import { startProgram } from '../program.ts';
import {
  type BridgeRequest,
  bridgeMessageSchema,
  type Extension,
  type HandlerCall,
  type HttpReply,
  type Outcome,
  type ServerMessage,
  type ValidatorIssue,
} from './protocol.ts';
import { BRIDGE_SCRIPT, explainMissingPython, explainProblem } from './python.ts';

const START_TIMEOUT_MS = 45_000;
const PING_TIMEOUT_MS = 2000;
const MAX_OPEN_REQUESTS = 1000;
/** Imperal allows a long-running background task as much. */
const MAX_RUN_MS = 30 * 60_000;

export interface BridgeOptions<Scope> {
  python: string;
  folder: string;
  command: 'serve' | 'validate';
  /** `findScope` returns what was given to a run, for as long as that run lasts. */
  serve(request: BridgeRequest, findScope: (runId: string) => Scope | undefined): Promise<HttpReply>;
  log(line: string): void;
  onExit?(reason: DeskshopError): void;
}

export interface Bridge<Scope> {
  ready: Promise<{ extension: Extension; issues: ValidatorIssue[] }>;
  /** Call it once `ready` has resolved. It rejects if the process ends or `signal` aborts. */
  run(call: HandlerCall, scope: Scope, signal: AbortSignal): Promise<Outcome>;
  stop(): void;
}

interface Run<Scope> {
  scope: Scope;
  resolve(outcome: Outcome): void;
  reject(error: DeskshopError): void;
  timer: NodeJS.Timeout;
}

export function startBridge<Scope extends { user: User }>(options: BridgeOptions<Scope>): Bridge<Scope> {
  const { python, folder, log } = options;
  const runs = new Map<string, Run<Scope>>();
  let exitReason: DeskshopError | undefined;
  let openRequests = 0;
  let pingTimer: NodeJS.Timeout | undefined;
  let starting: { resolve(value: Awaited<Bridge<Scope>['ready']>): void; reject(error: unknown): void };
  const ready: Bridge<Scope>['ready'] = new Promise((resolve, reject) => {
    starting = { resolve, reject };
  });
  const startTimer = setTimeout(
    () => fail(new DeskshopError('timeout', 'The extension did not finish loading in 45 seconds.')),
    START_TIMEOUT_MS,
  ).unref();

  const program = startProgram({
    command: python,
    args: [BRIDGE_SCRIPT, options.command, folder],
    env: { PYTHONDONTWRITEBYTECODE: '1', PYTHONUTF8: '1', PYTHONUNBUFFERED: '1' },
    onMessage: receive,
    onLog: log,
    onExit(reason) {
      exitReason ??= reason.code === 'not_found' ? explainMissingPython(python) : reason;
      clearTimeout(startTimer);
      starting.reject(exitReason);
      clearTimeout(pingTimer);
      for (const id of [...runs.keys()]) end(id, exitReason);
      options.onExit?.(exitReason);
    },
  });
  const send = (message: ServerMessage): void => program.send(message);

  function fail(reason: DeskshopError): void {
    exitReason ??= reason;
    program.stop();
  }

  /** Rejecting does nothing to a run that has its result. */
  function end(id: string, reason: DeskshopError): void {
    clearTimeout(runs.get(id)?.timer);
    runs.get(id)?.reject(reason);
    runs.delete(id);
  }

  function cancel(id: string): void {
    if (!runs.has(id)) return;
    send({ type: 'cancel', id });
    end(id, new DeskshopError('timeout', 'The extension did not answer in time.'));
    // A handler that only waits can be cancelled. One that blocks the event loop stops every other call too.
    const message = 'A handler blocked the extension, which was therefore stopped. Try again.';
    pingTimer ??= setTimeout(() => fail(new DeskshopError('hung', message)), PING_TIMEOUT_MS).unref();
    send({ type: 'ping' });
  }

  function receive(received: unknown): void {
    const { data: message, error } = bridgeMessageSchema.safeParse(received);
    if (!message) {
      const place = error.issues[0]?.path.join('.');
      fail(new DeskshopError('invalid_reply', `The extension sent something unexpected, at "${place}".`));
    } else if (message.type === 'ready') {
      clearTimeout(startTimer);
      starting.resolve(message);
    } else if (message.type === 'failed') fail(explainProblem(message.problem, python, folder));
    else if (message.type === 'result') runs.get(message.id)?.resolve(message.outcome);
    else if (message.type === 'pong') {
      clearTimeout(pingTimer);
      pingTimer = undefined;
    } else if (message.type === 'request') void answer(message);
    else end(message.id, new DeskshopError('invalid_reply', 'The handler ended without an answer.'));
  }

  async function answer(request: BridgeRequest): Promise<void> {
    try {
      if (++openRequests > MAX_OPEN_REQUESTS)
        throw new DeskshopError(
          'rate_limited',
          `The extension has ${MAX_OPEN_REQUESTS} requests under way already.`,
        );
      const reply = await options.serve(request, (id) => runs.get(id)?.scope);
      send({ type: 'reply', id: request.id, ...reply });
    } catch (error) {
      const { code, message } = asDeskshopError(error, 'request_failed');
      send({ type: 'reply', id: request.id, error: { code, message } });
    } finally {
      openRequests--;
    }
  }

  async function run(call: HandlerCall, scope: Scope, signal: AbortSignal): Promise<Outcome> {
    if (exitReason) throw exitReason;
    signal.throwIfAborted();
    const id = randomUUID();
    const onAbort = (): void => cancel(id);
    signal.addEventListener('abort', onAbort);
    try {
      return await new Promise((resolve, reject) => {
        runs.set(id, { scope, resolve, reject, timer: setTimeout(onAbort, MAX_RUN_MS).unref() });
        const { id: userId, name, role } = scope.user;
        send({ type: 'run', id, user: { id: userId, name, role }, ...call });
      });
    } finally {
      signal.removeEventListener('abort', onAbort);
    }
  }

  return { ready, run, stop: program.stop };
}
