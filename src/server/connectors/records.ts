import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { ServerContext } from '../context.ts';
import { type Database, forUpdate, type Tables, writeTransaction } from '../database/database.ts';
import type { RecordStore, StoredRecord } from './connector.ts';
import type { ConnectorRow } from './stored.ts';

const MAX_NAME_LENGTH = 200;
/** What a row costs besides its text. */
const ROW_BYTES = 100;

export const getRecordOwner = ({ kind, slug }: Pick<ConnectorRow, 'kind' | 'slug'>): string =>
  `${kind}/${slug}`;

export function toNameJson(name: string): string {
  if (name.length <= MAX_NAME_LENGTH) return JSON.stringify(name);
  throw new DeskshopError('invalid_arguments', `A name may have at most ${MAX_NAME_LENGTH} characters.`);
}

function toRecord(row: Tables['connector_records']): StoredRecord {
  return {
    id: JSON.parse(row.id_json),
    value: JSON.parse(row.value_json),
    createdAt: row.created_at,
    updatedAt: row.updated_at,
  };
}

export function createRecordStore(
  { db, config, now }: ServerContext,
  owner: string,
  userId: string,
): RecordStore {
  const scope = { owner, user_id: userId };
  const toKey = (collection: string, id: string) => ({
    ...scope,
    collection_json: toNameJson(collection),
    id_json: toNameJson(id),
  });
  const select = (from: Database, key: Partial<Tables['connector_records']>) =>
    from
      .selectFrom('connector_records')
      .selectAll()
      .where((where) => where.and(key));

  /** The row of usage is the lock for all of the user's records. What `edit` changes in it is saved. */
  function withUsage<T>(edit: (trx: Database, usage: Tables['connector_usage']) => Promise<T>): Promise<T> {
    return writeTransaction(db, async (trx) => {
      await trx
        .insertInto('connector_usage')
        .values({ ...scope, size: 0, last_position: 0 })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      const query = trx
        .selectFrom('connector_usage')
        .selectAll()
        .where((where) => where.and(scope));
      const usage = await forUpdate(trx, query).executeTakeFirstOrThrow();
      const result = await edit(trx, usage);
      await trx
        .updateTable('connector_usage')
        .set({ size: usage.size, last_position: usage.last_position })
        .where((where) => where.and(scope))
        .execute();
      return result;
    });
  }

  return {
    async get(collection, id) {
      const row = await select(db, toKey(collection, id)).executeTakeFirst();
      return row && toRecord(row);
    },
    async list(collection) {
      const query = select(db, { ...scope, collection_json: toNameJson(collection) });
      return (await query.orderBy('position').execute()).map(toRecord);
    },
    update: (collection, id, change) =>
      withUsage(async (trx, usage) => {
        const key = toKey(collection, id);
        const previous = await select(trx, key).executeTakeFirst();
        const value_json = JSON.stringify(change(previous && toRecord(previous)));
        const size = Buffer.byteLength(key.collection_json + key.id_json + value_json) + ROW_BYTES;
        const growth = size - (previous?.size ?? 0);
        const { connectorDataBytes } = config.limits;
        usage.size += growth;
        if (growth > 0 && usage.size > connectorDataBytes) {
          const message = `A connector may keep ${Math.round(connectorDataBytes / MIB)} MiB for you. Delete something in it first.`;
          throw new DeskshopError('quota_exceeded', message);
        }
        const changed = { value_json, size, updated_at: now() };
        const row = {
          ...(previous ?? { ...key, position: ++usage.last_position, created_at: now() }),
          ...changed,
        };
        await trx
          .insertInto('connector_records')
          .values(row)
          .onConflict((conflict) =>
            conflict.columns(['user_id', 'owner', 'collection_json', 'id_json']).doUpdateSet(changed),
          )
          .execute();
        return toRecord(row);
      }),
    delete: (collection, id) =>
      withUsage(async (trx, usage) => {
        const deleted = await trx
          .deleteFrom('connector_records')
          .where((where) => where.and(toKey(collection, id)))
          .returning('size')
          .executeTakeFirst();
        usage.size -= deleted?.size ?? 0;
        return deleted !== undefined;
      }),
  };
}

/** Returns all that a connector keeps for a user, apart from secrets, by collection. */
export async function readAllRecords(
  db: Database,
  owner: string,
  userId: string,
): Promise<Record<string, StoredRecord[]>> {
  const rows = await db
    .selectFrom('connector_records')
    .selectAll()
    .where((where) => where.and({ owner, user_id: userId }))
    .orderBy('position')
    .execute();
  const collections = new Map<string, StoredRecord[]>();
  for (const row of rows) {
    const name: string = JSON.parse(row.collection_json);
    const records = collections.get(name) ?? [];
    records.push(toRecord(row));
    collections.set(name, records);
  }
  return Object.fromEntries(collections);
}
