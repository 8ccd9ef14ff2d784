import * as z from 'zod';
import { splitKey } from '../../protocol/data-keys.ts';
import { type HistoryDetail, historyDetailSchema, historyListSchema } from '../../protocol/history.ts';
import { readTransaction } from '../database/database.ts';
import type { Feature } from '../feature.ts';
import { writeEdits } from '../sync/edits.ts';
import { getGroupHash, hashText } from '../sync/keys.ts';
import { fromColumn } from '../sync/rows.ts';
import { editStream, requireStream, type StreamTransaction } from '../sync/streams.ts';
import {
  type Difference,
  type EntryRow,
  listEntries,
  readDifferences,
  requireEntry,
  toEntry,
} from './entries.ts';
import { MIGRATIONS } from './tables.ts';

const MAX_SHOWN_DIFFERENCES = 200;
/** The texts of one reply share this many characters. */
const MAX_SHOWN_LENGTH = 2_000_000;

export const history: Feature = {
  name: 'history',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    const { db, now } = context;
    api.route(
      {
        method: 'get',
        path: '/history',
        summary:
          "List a bundle's earlier states and conflicts, or those of one card and of the bundle's files",
        access: 'user',
        query: z.object({ slug: z.string().optional(), card: z.string().optional() }),
        response: historyListSchema,
      },
      async ({ caller, query: { slug, card } }) => {
        const groupHashes = slug && card ? [getGroupHash(slug, card), getGroupHash(slug, null)] : undefined;
        const filter = { collection: slug && hashText(slug), groupHashes };
        return { entries: await listEntries(db, requireStream(caller), now(), filter) };
      },
    );
    api.route(
      {
        method: 'get',
        path: '/conflicts',
        summary: 'List the conflicts that the user has not seen',
        access: 'user',
        response: historyListSchema,
      },
      async ({ caller }) => ({
        entries: await listEntries(db, requireStream(caller), now(), { onlyNew: true }),
      }),
    );
    api.route(
      {
        method: 'get',
        path: '/history/{entryId}',
        summary: 'Show what restoring an entry would change',
        access: 'user',
        response: historyDetailSchema,
      },
      ({ caller, params }) =>
        readTransaction(db, async (trx) => {
          const entry = await requireEntry(trx, requireStream(caller), params.entryId);
          return toDetail(entry, await readDifferences(trx, entry));
        }),
    );
    api.route(
      { method: 'post', path: '/history/{entryId}/restore', summary: 'Put an entry back', access: 'user' },
      ({ caller, params }) =>
        editStream(context, caller, requireStream(caller), async (transaction) => {
          const entry = await requireEntry(transaction.trx, transaction.stream.id, params.entryId);
          await writeEdits(transaction, await readDifferences(transaction.trx, entry), { keepState: true });
          await markAsSeen(transaction, entry);
        }),
    );
    api.route(
      {
        method: 'post',
        path: '/history/{entryId}/dismiss',
        summary: 'Mark a conflict as seen',
        access: 'user',
      },
      ({ caller, params }) =>
        editStream(context, caller, requireStream(caller), async (transaction) =>
          markAsSeen(transaction, await requireEntry(transaction.trx, transaction.stream.id, params.entryId)),
        ),
    );
  },
};

/** Its 30 days start now. */
async function markAsSeen(transaction: StreamTransaction, { id, is_new }: EntryRow): Promise<void> {
  if (!is_new) return;
  const { trx, now } = transaction;
  await trx.updateTable('history_entries').set({ is_new: 0, created_at: now }).where('id', '=', id).execute();
  transaction.hasConflictChange = true;
}

function toDetail(entry: EntryRow, all: Difference[]): HistoryDetail {
  const shown = all.slice(0, MAX_SHOWN_DIFFERENCES);
  const maxLength = Math.floor(MAX_SHOWN_LENGTH / (2 * shown.length));
  const differences = shown.map(({ key: path, text, previous }) => {
    const [, space, key] = splitKey(path);
    const currentText = fromColumn(previous?.text_json ?? null);
    const isTruncated = [text, currentText].some((each) => (each?.length ?? 0) > maxLength);
    const cut = (each: string | null): string | null => each?.slice(0, maxLength) ?? null;
    return { space, key, text: cut(text), currentText: cut(currentText), isTruncated };
  });
  return { ...toEntry(entry), differences, differenceCount: all.length };
}
