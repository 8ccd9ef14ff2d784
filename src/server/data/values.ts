// Reads and writes what a widget sees in `ctx.storage`, for scripts and for jobs.
import { LIMITS } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { recordSize } from '../../common/record-size.ts';
import { spacePrefix } from '../../protocol/data-keys.ts';
import type { Database } from '../database/database.ts';
import { writeEdits } from '../sync/edits.ts';
import { hashText } from '../sync/keys.ts';
import { type RecordRow, readRecords } from '../sync/records.ts';
import type { StreamTransaction } from '../sync/streams.ts';
import { findSpace } from './cards.ts';

interface ValueAddress {
  slug: string;
  key: string;
  card?: string;
}

export async function findRecord(
  db: Database,
  streamId: string,
  address: ValueAddress,
): Promise<{ key: string; previous: RecordRow | undefined }> {
  const key =
    spacePrefix(address.slug, await findSpace(db, streamId, address.slug, address.card)) + address.key;
  return { key, previous: (await readRecords(db, streamId, [key])).get(key) };
}

/** `text` is JSON, or `null` to remove the value. */
export async function writeValue(
  transaction: StreamTransaction,
  address: ValueAddress,
  text: string | null,
): Promise<void> {
  const { trx, stream } = transaction;
  const record = await findRecord(trx, stream.id, address);
  const growth = text === null ? 0 : recordSize(address.key, text) - (record.previous?.length ?? 0);
  if (growth > 0 && (await readBundleUsage(trx, stream.id, address.slug)) + growth > LIMITS.dataLength)
    throw new DeskshopError(
      'quota_exceeded',
      `The 10 MiB of "${address.slug}" are full. Delete some of its data.`,
    );
  await writeEdits(transaction, [{ ...record, text }]);
}

async function readBundleUsage(db: Database, streamId: string, slug: string): Promise<number> {
  const { length } = await db
    .selectFrom('records')
    .select(({ fn }) => fn.sum<number | null>('length').as('length'))
    .where((where) => where.and({ stream_id: streamId, collection: hashText(slug) }))
    .executeTakeFirstOrThrow();
  return length ?? 0;
}
