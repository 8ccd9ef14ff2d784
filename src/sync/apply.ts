import type { Change, OutgoingChange, SyncReply } from '../protocol/sync.ts';
import type { DatabaseWrite } from '../store/database.ts';
import { getTimestamp, type RecordWrite, TOMBSTONE_PREFIX, toDatabaseWrites } from '../store/envelope.ts';
import { OUTBOX_PREFIX, OUTBOX_ROW } from '../store/outbox.ts';
import type { RemoteWrite } from '../store/tabs.ts';
import type { SyncContext } from './context.ts';
import { isDataKey, isInstallKey, readLocalText, readRemoteText, UNREADABLE } from './local-records.ts';
import { reconcile } from './reconcile.ts';
import {
  INBOX_PREFIX,
  type InboxRow,
  isSameState,
  isSent,
  ROW_VERSION,
  readRow,
  STATE_KEY,
  SYNCED_PREFIX,
  type SyncedRow,
  type SyncState,
} from './rows.ts';

/**
 * Stores a whole reply in one transaction: the push's result, the merged changes and the cursor. Returns false,
 * and stores nothing, if another tab has done so since `state` was read.
 */
export async function applyReply(context: SyncContext, state: SyncState, reply: SyncReply): Promise<boolean> {
  const { database, journal, writer, data, records, layout } = context.store;
  const { commonRevision, pushed } = reply;
  const rejected = new Set(pushed?.rejected.map(({ index }) => index));
  const sent = pushed ? (state.push?.changes ?? []) : [];
  const accepted = new Map(
    sent.filter((_, index) => !rejected.has(index)).map((change) => [change.key, change]),
  );
  const changes = new Map(reply.changes.map((change) => [change.key, change]));
  if (commonRevision !== undefined) await addMissingRecords(context, changes);

  const keys = [...new Set([...accepted.keys(), ...changes.keys()])];
  const rowKeys = keys.flatMap((key) => [key, TOMBSTONE_PREFIX + key, SYNCED_PREFIX + key]);
  let isCurrent = false;
  await database.update([STATE_KEY, ...rowKeys], ([storedState, ...rows]) => {
    isCurrent = isSameState(storedState, state);
    if (!isCurrent) return [];
    const journaled = new Map(journal.read('').map((write) => [write[0], write]));
    const writes: DatabaseWrite[] = [];
    const arrived: RemoteWrite[] = [];

    keys.forEach((key, index) => {
      const [stored, tombstone, syncedRow] = rows.slice(3 * index, 3 * index + 3);
      const storedAt = getTimestamp(stored) ?? getTimestamp(tombstone) ?? 0;
      const [, journaledAt = 0, journaledText] = journaled.get(key) ?? [];
      let text = journaledAt > storedAt ? journaledText : readLocalText(context, key, stored);
      let synced = readRow<SyncedRow>(syncedRow);
      const own = accepted.get(key);
      if (own && pushed) synced = acknowledge(synced, own, pushed.revision);

      const change = changes.get(key);
      const remoteText = change && readRemoteText(change);
      if (change && (text === UNREADABLE || remoteText === UNREADABLE || isInstallKey(key))) {
        const isBaseLost = !!synced && synced.revision > (commonRevision ?? Infinity);
        writes.push([INBOX_PREFIX + key, { v: ROW_VERSION, change, isBaseLost } satisfies InboxRow]);
      } else if (change && text !== UNREADABLE && remoteText !== UNREADABLE) {
        const result = reconcile({
          key,
          local: text,
          isAutomatic: context.markers.isAutomatic(key),
          synced,
          remote: { ...change, text: remoteText },
          commonRevision,
          isJoining: state.cursor === null,
        });
        if (result.text !== text) {
          writer.observe(Math.max(storedAt, journaledAt));
          const write: RecordWrite = [key, writer.nextTimestamp(), result.text];
          writes.push(...toDatabaseWrites(writer.deviceId, write, storedAt));
          arrived.push([write, result.isRemoteEdit]);
        }
        writes.push([INBOX_PREFIX + key, undefined]);
        ({ text, synced } = result);
      }
      writes.push(
        [SYNCED_PREFIX + key, synced],
        [OUTBOX_PREFIX + key, isSent(text, synced) ? undefined : OUTBOX_ROW],
      );
    });

    // Memory changes now rather than after the commit, or a write in between would replace the merged value.
    const arrivedData = arrived.filter(([[key]]) => isDataKey(key));
    if (arrivedData.length > 0) data.publishRemote(arrivedData);
    records.publish(arrived.flatMap(([write]) => (isDataKey(write[0]) ? [] : [write])));
    if (arrived.length > arrivedData.length) layout.syncEnabledList();
    const next: SyncState = {
      v: ROW_VERSION,
      user: state.user,
      cursor: reply.cursor,
      revision: reply.revision,
    };
    return [...writes, [STATE_KEY, next]];
  });
  if (isCurrent && pushed && rejected.size === 0 && state.pushedAt) context.markers.clear(state.pushedAt);
  return isCurrent;
}

function acknowledge(synced: SyncedRow | undefined, change: OutgoingChange, revision: number): SyncedRow {
  const unsent = synced?.losers?.filter(({ text }) => !change.losers?.some((loser) => loser.text === text));
  // The server gives no new revision to a change that only brings losing values.
  const isSameText = (change.text ?? undefined) === synced?.text && !change.recovers;
  return {
    v: ROW_VERSION,
    revision: isSameText ? change.baseRevision : revision,
    text: change.text ?? undefined,
    losers: unsent?.length ? unsent : undefined,
  };
}

/** Adds a deletion for each record that this browser knows and the server's full list leaves out. */
async function addMissingRecords({ store }: SyncContext, changes: Map<string, Change>): Promise<void> {
  for (const prefix of [SYNCED_PREFIX, INBOX_PREFIX]) {
    for (const [rowKey] of await store.database.list(prefix)) {
      const key = rowKey.slice(prefix.length);
      if (!changes.has(key))
        changes.set(key, { key, version: 1, text: null, revision: 0, editedRevision: 0 });
    }
  }
}
