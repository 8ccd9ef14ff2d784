import { randomId } from '../common/random-id.ts';
import { SHARE_KEY_PREFIX } from '../protocol/data-keys.ts';
import { SERVER_LIMITS } from '../protocol/limits.ts';
import type { OutgoingChange } from '../protocol/sync.ts';
import type { DatabaseWrite } from '../store/database.ts';
import { type RecordWrite, TOMBSTONE_PREFIX, toDatabaseWrites } from '../store/envelope.ts';
import { OUTBOX_PREFIX, OUTBOX_ROW } from '../store/outbox.ts';
import { findRecordType, type RecordType } from '../store/record-types.ts';
import { QUARANTINE_PREFIX } from '../store/versions.ts';
import type { SyncContext } from './context.ts';
import { isDataKey, isInstallKey, listLocalRecords, readLocalText, UNREADABLE } from './local-records.ts';
import {
  INBOX_PREFIX,
  isSent,
  readRow,
  STATE_KEY,
  SYNCED_PREFIX,
  type SyncedRow,
  type SyncState,
} from './rows.ts';

const ROW_PREFIXES = ['', TOMBSTONE_PREFIX, SYNCED_PREFIX];

/**
 * Data goes before cards, so that no other device starts a card without its data. Leaving a share goes before
 * data, so that erasing a card erases nobody else's.
 */
const getPriority = (key: string): number => (key.startsWith(SHARE_KEY_PREFIX) ? 2 : Number(isDataKey(key)));

export async function listOutbox({ store }: SyncContext): Promise<string[]> {
  return (await store.database.list(OUTBOX_PREFIX)).map(([key]) => key.slice(OUTBOX_PREFIX.length));
}

/** Adds every record that differs from the server's to the outbox, and returns their keys. It reads all data. */
export async function fillOutbox(context: SyncContext): Promise<string[]> {
  const { database } = context.store;
  const [records, rows] = await Promise.all([listLocalRecords(context.store), database.list(SYNCED_PREFIX)]);
  const local = new Map(records.map(([key, stored]) => [key, readLocalText(context, key, stored)]));
  const synced = new Map(
    rows.map(([key, row]) => [key.slice(SYNCED_PREFIX.length), readRow<SyncedRow>(row)]),
  );
  const changed = [...new Set([...local.keys(), ...synced.keys()])].filter(
    (key) => !isSent(local.get(key), synced.get(key)),
  );
  if (changed.length > 0) await database.write(changed.map((key) => [OUTBOX_PREFIX + key, OUTBOX_ROW]));
  return changed;
}

/** Stores the next push in the state, and returns the state. A push that is already there stays. */
export async function preparePush(context: SyncContext, maxChanges: number): Promise<SyncState | undefined> {
  const { database, journal, writer, data, records } = context.store;
  const pushedAt = Date.now();
  await journal.flush();
  const [outbox, inbox, quarantined] = await Promise.all([
    listOutbox(context),
    database.list(INBOX_PREFIX),
    database.list(QUARANTINE_PREFIX),
  ]);
  const unapplied = new Set(inbox.map(([key]) => key.slice(INBOX_PREFIX.length)));
  const keys = outbox
    .filter((key) => !context.failures.has(key) && !unapplied.has(key))
    .sort((a, b) => getPriority(b) - getPriority(a))
    .slice(0, maxChanges);
  if (keys.length === 0) return readRow<SyncState>(await database.get(STATE_KEY));

  let state: SyncState | undefined;
  const rowKeys = keys.flatMap((key) => ROW_PREFIXES.map((prefix) => prefix + key));
  await database.update([STATE_KEY, ...rowKeys], ([storedState, ...rows]) => {
    state = readRow<SyncState>(storedState);
    if (!state?.cursor || state.push) return [];
    const writes: DatabaseWrite[] = [];
    const changes: OutgoingChange[] = [];
    let length = 0;
    for (const [index, key] of keys.entries()) {
      if (length > SERVER_LIMITS.batchLength) break;
      const [stored, tombstone, syncedRow] = rows.slice(3 * index, 3 * index + 3);
      const synced = readRow<SyncedRow>(syncedRow);
      const text = readLocalText(context, key, stored);
      const wasDamaged =
        !stored &&
        !tombstone &&
        quarantined.some(([other]) => other.startsWith(`${QUARANTINE_PREFIX}${key}/`));
      if (wasDamaged && synced?.text !== undefined && !isInstallKey(key)) {
        // The record was not deleted but set aside, so the server's copy takes its place.
        const write: RecordWrite = [key, writer.nextTimestamp(), synced.text];
        writes.push(...toDatabaseWrites(writer.deviceId, write));
        if (isDataKey(key)) data.publishRemote([[write, true]]);
        else records.publish([write]);
      } else if (text === UNREADABLE || isSent(text, synced)) {
        writes.push([OUTBOX_PREFIX + key, undefined]);
      } else {
        const change = toOutgoingChange(context, key, text, synced);
        changes.push(change);
        length += [change, ...(change.losers ?? [])].reduce(
          (sum, each) => sum + (each.text?.length ?? 0),
          key.length,
        );
      }
    }
    if (changes.length === 0) return writes;
    const isWholeOutbox = keys.length === outbox.length && length <= SERVER_LIMITS.batchLength;
    state = { ...state, push: { id: randomId(), changes }, pushedAt: isWholeOutbox ? pushedAt : undefined };
    return [...writes, [STATE_KEY, state]];
  });
  // If all of these were unchanged, they have left the outbox, and others may be behind them.
  return state?.cursor && !state.push ? preparePush(context, maxChanges) : state;
}

function toOutgoingChange(
  { markers }: SyncContext,
  key: string,
  text: string | undefined,
  synced?: SyncedRow,
): OutgoingChange {
  // A request must stay within the server's limit, so large losing values go one at a time.
  let length = 0;
  const losers = synced?.losers?.slice(0, SERVER_LIMITS.losersPerChange).filter((loser, index) => {
    length += loser.text.length;
    return index === 0 || length <= SERVER_LIMITS.batchLength;
  });
  return {
    key,
    version: (findRecordType(key) as RecordType).version,
    text: text ?? null,
    baseRevision: synced?.revision ?? 0,
    isAutomatic: markers.isAutomatic(key) || undefined,
    recovers: synced?.lost && synced.lost.text === text ? synced.lost.revision : undefined,
    losers,
  };
}
