import { DeskshopError, errorMessage } from '../../../common/errors.ts';
import type { CallResult } from '../../../protocol/connectors.ts';
import type { Task } from '../connector.ts';
import { failure } from '../results.ts';
import { isPending } from './activity.ts';
import { CONTINUATION_TASK, type Continuation, type SealedState, type Step } from './continuations.ts';
import { createFirstStep, type Organization, type Outcome } from './organization.ts';

/** The server tries a task this often. */
const MAX_ATTEMPTS = 5;
/** The extension's own words may be about this user's data, so they go only to their activity. */
const RETRY_MESSAGE = 'The extension failed at some background work, which will be tried again.';

export function toResult({ error, data, warning }: Outcome): CallResult {
  return error ? failure('extension_error', error) : { ok: true, data, ...(warning && { summary: warning }) };
}

/** The server drops the tasks of a user who unsubscribes. */
export async function cancelPending({ activity, user }: Organization, now: number): Promise<void> {
  for (const entry of (await activity.list()).filter(isPending)) {
    await activity.put({
      ...entry,
      status: 'failed',
      time: now,
      message: 'The extension was uninstalled or removed before it ran.',
    });
    await user.secrets.delete(entry.id);
  }
}

/** Runs a continuation or the daily update. */
export async function runTask(
  task: Task,
  organization: Organization,
  now: () => number,
): Promise<CallResult> {
  const { activity, user } = organization;

  /** Records how an attempt ended, and throws to have the server make another. */
  async function attempt(step: Step, name: string, send: () => Promise<Outcome>): Promise<CallResult> {
    const { id, runId, level } = step;
    const attempts = ((await activity.get(id))?.attempts ?? 0) + 1;
    let thrown: unknown;
    const outcome = await send().catch((error: unknown): Outcome => {
      thrown = error;
      return { error: errorMessage(error), isRetriable: true, data: null };
    });
    const { error, warning, data } = outcome;
    const triesAgain = error !== undefined && outcome.isRetriable && attempts < MAX_ATTEMPTS;
    const status = triesAgain ? 'retrying' : error ? 'failed' : 'done';
    await activity.put({
      id,
      runId,
      name,
      level,
      status,
      attempts,
      time: now(),
      message: error ?? warning,
      data,
    });
    await activity.publish();
    if (triesAgain) throw thrown ?? new DeskshopError('request_failed', RETRY_MESSAGE);
    await user.secrets.delete(id);
    if (thrown) throw thrown;
    return toResult(outcome);
  }

  if (task.name !== CONTINUATION_TASK) {
    // A schedule's key is the same for every user.
    const step = createFirstStep(`${organization.id}/${task.key}`);
    return attempt(step, task.name, () => organization.sendEvent(task.name, { step, retries: false }));
  }
  const step = task.payload as unknown as Continuation;
  if (step.version !== 1) return failure('newer_format', 'This continuation was stored by a newer Deskshop.');
  return attempt(step, step.action, async () => {
    const sealed = step.state === undefined ? await user.secrets.get(step.id) : undefined;
    const { state, secrets }: Partial<SealedState> = sealed ? JSON.parse(sealed) : step;
    if (state === undefined)
      return { error: 'Its state is no longer stored.', isRetriable: false, data: null };
    return organization.sendRequest(step.action, state, { step, secrets, retries: false });
  });
}
