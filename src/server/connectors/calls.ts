import { DeskshopError } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import type { CallParams, CallRequest, CallResult } from '../../protocol/connectors.ts';
import type { ServerContext } from '../context.ts';
import { addCount } from '../counts.ts';
import type { Instance } from './instances.ts';
import { type Invocation, invoke } from './invoke.ts';
import { failure } from './results.ts';
import { ensureSubscribed } from './subscriptions.ts';

/** Runs a function as a user. Whatever is wrong with the call or the connector is in the result. */
export async function callFunction(
  context: ServerContext,
  instance: Instance,
  user: User,
  { function: name, params, needsConfirmation, fromView, forUser }: CallRequest,
): Promise<CallResult> {
  const called = instance.description?.functions.find((each) => each.name === name);
  if (!called) return failure('not_found', `${instance.identity.name} has no function "${name}".`);
  const isViewsOwn = fromView && !forUser;
  if (called.visibility === (isViewsOwn ? 'others' : 'views')) {
    const problem = isViewsOwn ? 'may not be called by' : 'is only for';
    return failure('permission_denied', `"${name}" ${problem} the views of ${instance.identity.name}.`);
  }
  if (needsConfirmation && called.effect === 'destructive')
    return failure('confirmation_required', `"${name}" is destructive, so the user has to confirm it.`);
  const run: Invocation['run'] = (connector, call) => connector.call(name, params, call);
  const result = await runForUser(context, instance, { user, name, run });
  return fromView ? result : { ...result, viewData: undefined };
}

export function serveView(
  context: ServerContext,
  instance: Instance,
  user: User,
  { method, params }: { method: string; params: CallParams },
): Promise<CallResult> {
  return runForUser(context, instance, {
    user,
    name: `view: ${method}`,
    isQuiet: true,
    run: async (connector, call) =>
      connector.serveView?.(method, params, call) ?? failure('not_found', 'This connector has no views.'),
  });
}

async function runForUser(
  context: ServerContext,
  instance: Instance,
  invocation: Invocation,
): Promise<CallResult> {
  const { user } = invocation;
  const { callCounts, identity } = instance;
  const count = callCounts.get(user.id) ?? 0;
  if (count >= context.config.limits.concurrentConnectorCalls)
    return failure(
      'rate_limited',
      `${count} of your calls to ${identity.name} are still waiting for answers.`,
    );
  callCounts.set(user.id, count + 1);
  try {
    const subscribed = await ensureSubscribed(context, instance, user);
    if (subscribed.ok) return await invoke(context, instance, invocation);
    return failure(
      subscribed.error.code,
      `${identity.name} could not be set up for you. ${subscribed.error.message}`,
    );
  } catch (error) {
    if (error instanceof DeskshopError) return failure(error.code, error.message);
    throw error;
  } finally {
    addCount(callCounts, user.id, -1);
  }
}
