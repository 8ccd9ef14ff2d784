import type { User } from '../../protocol/accounts.ts';
import type { CallResult } from '../../protocol/connectors.ts';
import type { ServerContext } from '../context.ts';
import { type Database, writeTransaction } from '../database/database.ts';
import { hashText } from '../sync/keys.ts';
import type { Instance } from './instances.ts';
import { invoke } from './invoke.ts';
import { createTaskRow, insertTask, setSchedules, TASKS_TOPIC } from './tasks.ts';

const DONE: CallResult = { ok: true, data: null };

async function tell(
  context: ServerContext,
  instance: Instance,
  user: User,
  name: 'subscribe' | 'unsubscribe',
): Promise<CallResult> {
  // A connector that cannot be created goes on to `invoke`, which reports that.
  const needsTelling = await instance.connector.then(
    (connector) => connector[name] !== undefined,
    () => true,
  );
  if (!needsTelling) return DONE;
  return invoke(context, instance, {
    user,
    name,
    run: async (connector, call) => connector[name]?.(call) ?? DONE,
  });
}

/** Subscribes a user, unless they are. It returns the connector's refusal, and rejects if there was no answer. */
export function ensureSubscribed(
  context: ServerContext,
  instance: Instance,
  user: User,
): Promise<CallResult> {
  const { db, broker, now } = context;
  const scope = { connector_id: instance.identity.id, user_id: user.id };

  async function subscribe(): Promise<CallResult> {
    const query = db.selectFrom('connector_subscriptions').select('user_id');
    if (await query.where((where) => where.and(scope)).executeTakeFirst()) return DONE;
    const result = await tell(context, instance, user, 'subscribe');
    if (!result.ok) return result;
    await writeTransaction(db, async (trx) => {
      await trx
        .insertInto('connector_subscriptions')
        .values(scope)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await setSchedules(trx, scope, instance.description?.schedules, now());
    });
    broker.publish(TASKS_TOPIC, null);
    return result;
  }

  const pending =
    instance.subscribing.get(user.id) ?? subscribe().finally(() => instance.subscribing.delete(user.id));
  instance.subscribing.set(user.id, pending);
  return pending;
}

/** Ends a user's schedules and tasks, and tells the connector. It rejects if there was no answer. */
export async function unsubscribe(context: ServerContext, instance: Instance, user: User): Promise<void> {
  const { db } = context;
  const scope = { connector_id: instance.identity.id, user_id: user.id };
  await instance.subscribing.get(user.id)?.catch(() => {});
  await writeTransaction(db, async (trx) => {
    await trx
      .deleteFrom('connector_subscriptions')
      .where((where) => where.and(scope))
      .execute();
    await trx
      .deleteFrom('connector_tasks')
      .where((where) => where.and(scope))
      .where('type', 'in', ['task', 'schedule'])
      .execute();
  });
  await tell(context, instance, user, 'unsubscribe');
}

/** Returns the users who have a bundle installed: all of them, or only the given one. */
export async function listInstallers(db: Database, slug: string, userId?: string): Promise<string[]> {
  const rows = await db
    .selectFrom('records')
    .select('stream_id')
    .where('stream_id', 'in', userId ? [userId] : db.selectFrom('users').select('id'))
    .where('key_hash', '=', hashText(`install/${slug}`))
    .where('text_json', 'is not', null)
    .execute();
  return rows.map(({ stream_id }) => stream_id);
}

/** Adds a task that makes a user's subscription match whether they have the bundle installed. */
export function addSubscriptionTask(
  db: Database,
  scope: { connector_id: string; user_id: string },
  key: string,
  now: number,
): Promise<void> {
  return insertTask(
    db,
    createTaskRow(scope, 'subscription', { name: 'subscription', payload: null, key }, now),
  );
}
