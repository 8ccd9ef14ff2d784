// Every method of a connector is called through this file, which applies the limits and keeps track of its health.
import { MIB } from '../../bundle/limits.ts';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError, type ErrorCode, errorMessage } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import type { CallResult } from '../../protocol/connectors.ts';
import type { ServerContext } from '../context.ts';
import { isTooDeep } from '../nesting.ts';
import { recordCall } from './activity.ts';
import type { CallContext, Connector } from './connector.ts';
import type { Instance } from './instances.ts';
import { failure } from './results.ts';

const MAX_LOGGED_ERROR_LENGTH = 500;
/** These are about the caller or this node, and say nothing about the connector's health. */
const LOCAL_ERRORS: ErrorCode[] = [
  'invalid_arguments',
  'quota_exceeded',
  'rate_limited',
  'permission_denied',
  'credential_unavailable',
  'forbidden',
  'conflict',
];

export const showsFailing = (error: unknown): boolean => !LOCAL_ERRORS.includes(Object(error).code);

/** Rejects with a `DeskshopError` that holds none of the settings' secrets. */
export async function withTimeLimit<T>(
  { config }: ServerContext,
  instance: Instance,
  work: (connector: Connector, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { identity, log } = instance;
  const { connectorCallMs } = config.limits;
  const controller = new AbortController();
  const { signal } = controller;
  const timer = setTimeout(() => {
    const message = `${identity.name} did not answer within ${connectorCallMs / 1000} s. It may still finish the work.`;
    controller.abort(new DeskshopError('timeout', message));
  }, connectorCallMs);
  const onClose = (): void =>
    controller.abort(
      new DeskshopError('not_available', `${identity.name} was stopped before it had answered.`),
    );
  instance.signal.addEventListener('abort', onClose);
  if (instance.signal.aborted) onClose();
  try {
    const aborted = new Promise<never>((_, reject) => onAbort(signal, () => reject(signal.reason)));
    return await Promise.race([aborted, instance.connector.then((connector) => work(connector, signal))]);
  } catch (error) {
    if (error instanceof DeskshopError)
      throw new DeskshopError(error.code, log.redact(error.message), { cause: error.cause });
    log.add(String(Object(error).stack ?? error));
    const message = `${identity.name} could not be used. An administrator can find the details in Diagnostics.`;
    throw new DeskshopError('not_available', message);
  } finally {
    clearTimeout(timer);
    instance.signal.removeEventListener('abort', onClose);
  }
}

/** Like `withTimeLimit`, and records whether the connector has answered. `isProof` says if a result shows that. */
export async function withHealthCheck<T>(
  context: ServerContext,
  instance: Instance,
  work: (connector: Connector, signal: AbortSignal) => Promise<T>,
  isProof: (result: T) => boolean = () => true,
): Promise<T> {
  try {
    const result = await withTimeLimit(context, instance, work);
    if (isProof(result)) await setProblem(context, instance.identity.id, undefined);
    return result;
  } catch (error) {
    if (showsFailing(error) && !instance.signal.aborted)
      await setProblem(context, instance.identity.id, errorMessage(error));
    throw error;
  }
}

/** It never fails, because a result must reach its caller even when the disk is full. */
export async function setProblem(
  { db, now }: ServerContext,
  id: string,
  problem: string | undefined,
): Promise<void> {
  const problem_json = problem === undefined ? null : JSON.stringify(problem);
  try {
    const row = await db
      .selectFrom('connectors')
      .select('problem_json')
      .where('id', '=', id)
      .executeTakeFirst();
    if (!row || row.problem_json === problem_json) return;
    const hasFlipped = row.problem_json === null || problem_json === null;
    const change = { problem_json, ...(hasFlipped && { status_changed_at: now() }) };
    await db.updateTable('connectors').set(change).where('id', '=', id).execute();
  } catch {
    // The next call records it.
  }
}

export interface Invocation {
  user: User;
  /** What the list of recent calls shows. */
  name: string;
  /** Leaves it out of that list if it succeeds. */
  isQuiet?: boolean;
  run(connector: Connector, call: CallContext): Promise<CallResult>;
}

/** Runs something as a user, and lists it among their recent calls. It rejects if there was no usable answer. */
export async function invoke(
  context: ServerContext,
  instance: Instance,
  { user, name, isQuiet, run }: Invocation,
): Promise<CallResult> {
  const { db, now } = context;
  const startedAt = new Date(now()).toISOString();
  const start = performance.now();

  async function record(error: string | undefined): Promise<void> {
    if (isQuiet && error === undefined) return;
    const durationMs = Math.round(performance.now() - start);
    const call = { name, startedAt, durationMs, error: error?.slice(0, MAX_LOGGED_ERROR_LENGTH) };
    await recordCall(db, { connector_id: instance.identity.id, user_id: user.id }, call).catch(() => {});
  }

  // A view may be served, and bad arguments refused, without a word to the extension.
  const isProof = (result: CallResult): boolean =>
    !isQuiet && (result.ok || result.error.code !== 'invalid_arguments');
  const answer = await withHealthCheck(
    context,
    instance,
    (connector, signal) => run(connector, { user, signal }),
    isProof,
  ).catch(async (error: unknown) => {
    await record(errorMessage(error));
    throw error;
  });
  const result = hideInFailure(instance, user, limitResult(context, name, answer));
  await record(result.ok ? undefined : result.error.message);
  return result;
}

function limitResult({ config }: ServerContext, name: string, result: CallResult): CallResult {
  const { connectorCallBytes } = config.limits;
  if (isTooDeep(result)) return failure('too_large', `${name} has run, but its result is nested too deeply.`);
  if (JSON.stringify(result).length <= connectorCallBytes) return result;
  return failure('too_large', `${name} has run, but its result is over ${connectorCallBytes / MIB} MiB.`);
}

function hideInFailure({ log }: Instance, user: User, result: CallResult): CallResult {
  if (result.ok) return result;
  const { code, message } = result.error;
  const redacted = log.redact(message, user.id);
  // What a view gets may repeat the message, so it is left out if that had a secret.
  return { ...(message.startsWith(redacted) && result), ...failure(code, redacted) };
}
