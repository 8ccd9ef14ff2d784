// The usage log: what an account's agents have used. Days are those of the account's time zone.
import { DAY_MS } from '../../common/time.ts';
import type { Spending, Totals } from '../../protocol/assistant-model.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';

export const NANOS_PER_DOLLAR = 1e9;
/** How long the usage log goes back. */
export const USAGE_RETENTION_DAYS = 100;
/** Every time zone's midnight falls on a quarter of an hour. */
const QUARTER_MS = 900_000;

/** Returns the time zone of the browser that last sent a message, or else the server's. */
export async function readTimeZone(db: Database, userId: string): Promise<string> {
  const query = db.selectFrom('time_zones').select('time_zone').where('user_id', '=', userId);
  return (await query.executeTakeFirst())?.time_zone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone;
}

export async function saveTimeZone(db: Database, user_id: string, time_zone: string): Promise<void> {
  await db
    .insertInto('time_zones')
    .values({ user_id, time_zone })
    .onConflict((conflict) => conflict.column('user_id').doUpdateSet({ time_zone }))
    .execute();
}

/** Returns a function that gives the day of a time, as `2026-03-31`. */
export function createDayFormat(timeZone: string): (time: number) => string {
  return new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short' }).format;
}

/** Returns an account's spending by agent and day, newest first, for today and the days before it. */
export async function listSpending(
  { db, now }: Pick<ServerContext, 'db' | 'now'>,
  userId: string,
  dayCount = 31,
): Promise<Spending[]> {
  const toDay = createDayFormat(await readTimeZone(db, userId));
  const firstDay = new Date(Date.parse(toDay(now())) - (dayCount - 1) * DAY_MS).toISOString().slice(0, 10);
  const rows = await db
    .selectFrom('model_usage')
    .select(({ fn, eb, lit, cast }) => [
      'agent_id',
      eb('created_at', '/', lit(QUARTER_MS)).as('quarter'),
      fn.countAll<number>().as('turns'),
      // PostgreSQL's sum of bigints has another type, which comes back as text.
      cast<number>(fn.sum('input_tokens'), 'bigint').as('input_tokens'),
      cast<number>(fn.sum('output_tokens'), 'bigint').as('output_tokens'),
      cast<number | null>(fn.sum('cost_nanos'), 'bigint').as('nanos'),
    ])
    .where('user_id', '=', userId)
    .where('created_at', '>', now() - (dayCount + 1) * DAY_MS)
    .groupBy(['agent_id', 'quarter'])
    .orderBy('quarter', 'desc')
    .execute();
  const days = new Map<string, Spending>();
  for (const { agent_id, quarter, nanos, ...counts } of rows) {
    const day = toDay(quarter * QUARTER_MS);
    const key = `${day} ${agent_id}`;
    const added = { ...counts, cost_usd: nanos === null ? null : nanos / NANOS_PER_DOLLAR };
    if (day >= firstDay) days.set(key, { day, agent_id, ...addUp([days.get(key) ?? [], added].flat()) });
  }
  return [...days.values()];
}

function addUp(list: Totals[]): Totals {
  const sum = (key: keyof Totals): number => list.reduce((total, each) => total + (each[key] ?? 0), 0);
  const isPriced = list.some(({ cost_usd }) => cost_usd !== null);
  return {
    turns: sum('turns'),
    input_tokens: sum('input_tokens'),
    output_tokens: sum('output_tokens'),
    cost_usd: isPriced ? Math.round(sum('cost_usd') * NANOS_PER_DOLLAR) / NANOS_PER_DOLLAR : null,
  };
}

export interface Period extends Totals {
  /** Such as `2026-03` or `2026-03-31`. */
  name: string;
}

export async function readPeriods(
  context: ServerContext,
  userId: string,
): Promise<{ today: Period; month: Period }> {
  const today = createDayFormat(await readTimeZone(context.db, userId))(context.now());
  const days = await listSpending(context, userId, Number(today.slice(-2)));
  return {
    today: { name: today, ...addUp(days.filter(({ day }) => day === today)) },
    month: { name: today.slice(0, 7), ...addUp(days) },
  };
}
