// The recent calls and the waiting notifications of one user and connector. Both keep only their newest rows.
import { randomId } from '../../common/random-id.ts';
import type { ConnectorActivity, NotificationList } from '../../protocol/connectors.ts';
import { type Database, writeTransaction } from '../database/database.ts';

const MAX_ROWS = 50;
const MAX_NOTIFICATION_LENGTH = 500;

type Scope = { connector_id: string; user_id: string };
type LoggedCall = ConnectorActivity['calls'][number];

function append(
  db: Database,
  table: 'connector_calls' | 'connector_notifications',
  scope: Scope,
  values: { call_json: string } | { text_json: string },
): Promise<void> {
  return writeTransaction(db, async (trx) => {
    const last = await trx
      .selectFrom(table)
      .select(({ fn }) => fn.max('position').as('position'))
      .where((where) => where.and(scope))
      .executeTakeFirst();
    const position = (last?.position ?? 0) + 1;
    await trx
      .insertInto(table)
      .values({ id: randomId(), ...scope, position, ...values })
      .execute();
    await trx
      .deleteFrom(table)
      .where((where) => where.and(scope))
      .where('position', '<=', position - MAX_ROWS)
      .execute();
  });
}

export function recordCall(db: Database, scope: Scope, call: LoggedCall): Promise<void> {
  return append(db, 'connector_calls', scope, { call_json: JSON.stringify(call) });
}

export async function listCalls(db: Database, scope: Scope): Promise<LoggedCall[]> {
  const query = db.selectFrom('connector_calls').select('call_json').orderBy('position', 'desc');
  const rows = await query.where((where) => where.and(scope)).execute();
  return rows.map(({ call_json }) => JSON.parse(call_json));
}

export function addNotification(db: Database, scope: Scope, text: string): Promise<void> {
  const text_json = JSON.stringify(text.slice(0, MAX_NOTIFICATION_LENGTH));
  return append(db, 'connector_notifications', scope, { text_json });
}

/** Deletes what it returns, so that only one of the user's devices shows each notification. */
export async function takeNotifications(
  db: Database,
  userId: string,
): Promise<NotificationList['notifications']> {
  const rows = await db
    .deleteFrom('connector_notifications')
    .where('user_id', '=', userId)
    .returningAll()
    .execute();
  if (rows.length === 0) return [];
  const connectors = await db.selectFrom('connectors').select(['id', 'name']).execute();
  return rows
    .sort((a, b) => a.position - b.position)
    .map(({ connector_id, text_json }) => ({
      connector: connectors.find(({ id }) => id === connector_id)?.name ?? '',
      text: JSON.parse(text_json),
    }));
}
