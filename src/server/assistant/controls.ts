// Enforces an account's controls. Every enabled one applies, so the strictest wins.
import { DeskshopError } from '../../common/errors.ts';
import { DAY_MS } from '../../common/time.ts';
import { type ControlSetting, isControlSetting } from '../../protocol/assistant-definitions.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { notifyUser } from '../extensions/notifications.ts';
import { rateLimitError } from '../http/errors.ts';
import { type Period, readPeriods } from './costs.ts';

export type Control = ExtensionOf<'control'>;

const DEFAULT_THRESHOLD = 0.8;
const RATE_WINDOWS: [ControlSetting, string, number][] = [
  ['rate.turns_per_minute', 'a minute', 60_000],
  ['rate.turns_per_hour', 'an hour', 3_600_000],
  ['rate.turns_per_day', 'a day', DAY_MS],
];

/** Returns the lowest value of a setting, with the name of its control. */
export function findLimit(
  controls: Control[],
  setting: ControlSetting,
): { name: string; value: number } | undefined {
  return controls
    .filter(({ definition }) => definition.setting === setting)
    .map(({ name, definition }) => ({ name, value: Number(definition.value) }))
    .sort((a, b) => a.value - b.value)[0];
}

export async function assertUnderRateCaps(
  db: Database,
  userId: string,
  controls: Control[],
  now: number,
): Promise<void> {
  for (const [setting, period, windowMs] of RATE_WINDOWS) {
    const limit = findLimit(controls, setting);
    if (!limit) continue;
    const problem = `The control "${limit.name}" allows ${limit.value} ${limit.value === 1 ? 'turn' : 'turns'} ${period}.`;
    if (limit.value === 0) throw new DeskshopError('rate_limited', problem);
    const oldest = await db
      .selectFrom('model_usage')
      .select('created_at')
      .where('user_id', '=', userId)
      .where('created_at', '>', now - windowMs)
      .orderBy('created_at', 'desc')
      .limit(1)
      .offset(limit.value - 1)
      .executeTakeFirst();
    if (oldest) throw rateLimitError(problem, Math.ceil((oldest.created_at + windowMs - now) / 1000));
  }
}

interface BudgetState {
  /** It is the same for as long as the warning should not be repeated. */
  key: string;
  message: string;
  refuses: boolean;
}

const isBudget = ({ definition: { setting } }: Control): boolean =>
  isControlSetting(setting) && setting.startsWith('budget.');

/** `unpricedModel` is the model in use, if its price is not known. */
function readBudget(control: Control, period: Period, unpricedModel?: string): BudgetState | undefined {
  const { setting = '', value, on_approach, on_limit } = control.definition;
  const limit = Number(value);
  const isDollars = setting.endsWith('_usd');
  const used = isDollars ? (period.cost_usd ?? 0) : period.input_tokens + period.output_tokens;
  const format = (amount: number): string =>
    isDollars
      ? `$${amount.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 4 })}`
      : `${amount.toLocaleString('en')} tokens`;
  const [when, next] = setting.includes('daily') ? ['today', 'tomorrow'] : ['this month', 'next month'];
  const status = `You have used ${format(used)} ${when}, and the budget "${control.name}" is ${format(limit)}.`;
  const toState = (kind: string, message: string, refuses = false): BudgetState => ({
    key: `${control.id} ${setting} ${limit} ${period.name} ${kind}`,
    message,
    refuses,
  });
  if (used >= limit) {
    if (['notify', 'warn'].includes(on_limit?.action ?? '')) return toState('limit', status);
    return toState('limit', `${status} Agents are paused until ${next}, or until you raise it.`, true);
  }
  if (isDollars && unpricedModel) {
    const problem = `The budget "${control.name}" cannot be enforced, because ${unpricedModel} has no price.`;
    return toState('unpriced', `${problem} An administrator can set one, or you can budget in tokens.`);
  }
  return used >= limit * (on_approach?.threshold ?? DEFAULT_THRESHOLD) ? toState('near', status) : undefined;
}

async function readBudgets(
  context: ServerContext,
  userId: string,
  controls: Control[],
  unpricedModel?: string,
): Promise<BudgetState[]> {
  const budgets = controls.filter(isBudget);
  if (budgets.length === 0) return [];
  const { today, month } = await readPeriods(context, userId);
  return budgets.flatMap(
    (each) =>
      readBudget(each, each.definition.setting?.includes('daily') ? today : month, unpricedModel) ?? [],
  );
}

/** Gives each warning that is due, once across all nodes. It returns the refusal of a budget that is used up. */
export async function checkBudgets(
  context: ServerContext,
  userId: string,
  controls: Control[],
  unpricedModel?: string,
): Promise<DeskshopError | undefined> {
  const states = await readBudgets(context, userId, controls, unpricedModel);
  for (const { key, message } of states) {
    const isNew = await context.db
      .insertInto('control_warnings')
      .values({ user_id: userId, key, created_at: context.now() })
      .onConflict((conflict) => conflict.doNothing())
      .returning('key')
      .executeTakeFirst();
    if (isNew) await notifyUser(context, userId, { title: 'Budget', text: message });
  }
  const refusal = states.find(({ refuses }) => refuses);
  return (
    refusal && new DeskshopError('rate_limited', refusal.message, { cause: { retryAfterSeconds: 3600 } })
  );
}

export async function listWarnings(
  context: ServerContext,
  userId: string,
  controls: Control[],
  unpricedModel?: string,
): Promise<string[]> {
  const misspelled = controls.filter(
    ({ definition: { setting = '' } }) =>
      /^(budget|rate|timeout|turn)/.test(setting) && !isControlSetting(setting),
  );
  return [
    ...(await readBudgets(context, userId, controls, unpricedModel)).map(({ message }) => message),
    ...misspelled.map(
      ({ name, definition }) =>
        `The control "${name}" is not enforced: there is no setting ${definition.setting}.`,
    ),
  ];
}
