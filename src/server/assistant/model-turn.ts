// One turn of an agent: any number of requests to the model, under the account's controls and in its usage log.

import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { DAY_MS } from '../../common/time.ts';
import type { User } from '../../protocol/accounts.ts';
import type { ModelInput, Price } from '../../protocol/assistant-model.ts';
import type { ServerContext } from '../context.ts';
import { takeLock, writeTransaction } from '../database/database.ts';
import { listEnabled } from '../extensions/read.ts';
import type { ReplyDetails } from '../threads/reply.ts';
import type { Agent } from './agents.ts';
import { assertUnderRateCaps, type Control, checkBudgets, findLimit } from './controls.ts';
import { NANOS_PER_DOLLAR, USAGE_RETENTION_DAYS } from './costs.ts';
import { checkMemberLimit } from './member-limit.ts';
import type { ModelReply, ModelRequest } from './model.ts';
import { findPrice, pickModel, requireConnection } from './model-settings.ts';
import type { Usage } from './usage.ts';

const DEFAULT_STEPS = 20;
const DEFAULT_TURN_SECONDS = 900;

interface TurnOptions {
  user: User;
  agent: Agent;
  /** Replaces the agent's model. */
  model?: string;
}

export interface ModelTurn {
  /** Also aborts at the time limit. */
  signal: AbortSignal;
  controls: Control[];
  request(request: Omit<ModelRequest, 'signal'>): Promise<ModelReply>;
  /** Stops the clock while the user is being asked. */
  pause<T>(wait: () => Promise<T>): Promise<T>;
}

interface Admission {
  connection: ModelInput;
  price?: Price;
  controls: Control[];
}

/** Throws if there is no model, or a control would refuse a turn now. */
export async function checkTurn(
  context: ServerContext,
  { user, agent, model }: TurnOptions,
): Promise<Admission> {
  const settings = await requireConnection(context);
  const connection = { ...settings, model: pickModel(settings, user, model ?? agent.model) };
  const price = findPrice(settings, connection.model);
  const controls = await listEnabled(context, user.id, 'control');
  const refusal =
    (await checkMemberLimit(context, user)) ??
    (await checkBudgets(context, user.id, controls, price ? undefined : connection.model));
  if (refusal) throw refusal;
  await assertUnderRateCaps(context.db, user.id, controls, context.now());
  return { connection, price, controls };
}

/** Adds the turn to the usage log. The lock keeps turns that start together from passing a rate cap together. */
async function openEntry(context: ServerContext, options: TurnOptions, controls: Control[]): Promise<string> {
  const [id, user_id, now] = [randomId(), options.user.id, context.now()];
  await writeTransaction(context.db, async (trx) => {
    await takeLock(trx, `model usage ${user_id}`);
    await assertUnderRateCaps(trx, user_id, controls, now);
    for (const table of ['model_usage', 'control_warnings'] as const) {
      const query = trx.deleteFrom(table).where('user_id', '=', user_id);
      await query.where('created_at', '<', now - USAGE_RETENTION_DAYS * DAY_MS).execute();
    }
    const unused = { input_tokens: 0, output_tokens: 0, cost_nanos: null };
    await trx
      .insertInto('model_usage')
      .values({ id, user_id, agent_id: options.agent.name, ...unused, created_at: now })
      .execute();
  });
  return id;
}

function startClock(
  controls: Control[],
  outer: AbortSignal,
): Pick<ModelTurn, 'signal' | 'pause'> & { stop(): void } {
  const limit = findLimit(controls, 'timeout.turn_seconds');
  const seconds = limit?.value ?? DEFAULT_TURN_SECONDS;
  const source = limit ? `the control "${limit.name}"` : 'the default of timeout.turn_seconds';
  const controller = new AbortController();
  const forward = (): void => controller.abort(outer.reason);
  onAbort(outer, forward);
  const expire = (): void =>
    controller.abort(
      new DeskshopError('timeout', `The turn took over ${seconds} s, the limit set by ${source}.`),
    );
  let deadline = performance.now() + seconds * 1000;
  let timer = setTimeout(expire, seconds * 1000);
  return {
    signal: controller.signal,
    stop() {
      clearTimeout(timer);
      outer.removeEventListener('abort', forward);
    },
    async pause(wait) {
      clearTimeout(timer);
      const remainingMs = Math.max(0, deadline - performance.now());
      return wait().finally(() => {
        deadline = performance.now() + remainingMs;
        timer = setTimeout(expire, remainingMs);
      });
    },
  };
}

/** `details` is kept up to date, so it is right even if the turn fails. */
export async function runModelTurn<T>(
  context: ServerContext,
  options: TurnOptions & { signal: AbortSignal; details: ReplyDetails },
  run: (turn: ModelTurn) => Promise<T>,
): Promise<T> {
  const { user, details } = options;
  const { connection, price, controls } = await checkTurn(context, options);
  const entryId = await openEntry(context, options, controls);
  const { requestModel } = await import('./model.ts');
  Object.assign(details, { agent_id: options.agent.name, model: connection.model });
  const clock = startClock(controls, options.signal);
  const { signal } = clock;
  const usage = { input_tokens: 0, output_tokens: 0 };
  let steps = 0;

  const check = async (): Promise<DeskshopError | undefined> =>
    checkBudgets(
      context,
      user.id,
      await listEnabled(context, user.id, 'control'),
      price ? undefined : connection.model,
    );

  async function record(used: Usage): Promise<void> {
    usage.input_tokens += used.input_tokens;
    usage.output_tokens += used.output_tokens;
    const cost_nanos = price
      ? Math.round((usage.input_tokens * price.input + usage.output_tokens * price.output) * 1000)
      : null;
    details.usage = { ...details.usage, ...used, ...usage };
    details.cost_usd = cost_nanos === null ? null : cost_nanos / NANOS_PER_DOLLAR;
    const query = context.db.updateTable('model_usage').set({ ...usage, cost_nanos });
    await query.where('id', '=', entryId).execute();
    await check();
  }

  async function request(fields: Omit<ModelRequest, 'signal'>): Promise<ModelReply> {
    signal.throwIfAborted();
    const maxSteps = findLimit(controls, 'turn.max_steps')?.value ?? DEFAULT_STEPS;
    if (steps >= maxSteps)
      throw new DeskshopError(
        'timeout',
        `The agent was stopped after ${steps} steps, the limit of turn.max_steps.`,
      );
    const refusal = steps++ > 0 && ((await checkMemberLimit(context, user)) ?? (await check()));
    if (refusal) throw refusal;
    let used: Usage | undefined;
    try {
      return await requestModel(context, connection, { ...fields, signal, onUsage: (each) => (used = each) });
    } finally {
      if (used) await record(used);
    }
  }

  return run({ signal, controls, request, pause: clock.pause }).finally(clock.stop);
}
