import { randomId } from '../../common/random-id.ts';
import type { Tables } from '../database/database.ts';
import { prepareQuery } from '../database/prepared.ts';
import { upsert } from '../database/upsert.ts';
import { describeKey, type Group, hashText } from '../sync/keys.ts';
import { fromColumn, ROW_BYTES, toChunks } from '../sync/rows.ts';
import type { StreamTransaction } from '../sync/streams.ts';
import { limitHistorySize, thinStates } from './prune.ts';

interface Write {
  key: string;
  text: string | null;
  isAutomatic?: boolean;
  previous: Tables['records'] | undefined;
}

/** An edit after a pause this long starts a new state. */
const PAUSE_MS = 5000;
/** Continuous editing leaves a state this often, and a widget that writes by itself this often. */
const EDIT_INTERVAL_MS = 120_000;
const AUTOMATIC_INTERVAL_MS = 3_600_000;
/** A write that takes away this many characters starts a new state, however soon it comes. */
const LARGE_LOSS = 16;

const selectGroup = prepareQuery((db, streamId: string, groupHash: string) =>
  db
    .selectFrom('history_groups')
    .selectAll()
    .where('stream_id', '=', streamId)
    .where('group_hash', '=', groupHash),
);

const upsertGroup = prepareQuery((db, row: Tables['history_groups']) =>
  upsert(db, 'history_groups', [row], ['stream_id', 'group_hash']),
);

const insertState = prepareQuery((db, row: Omit<Tables['history_entries'], 'key_json' | 'text_json'>) =>
  db.insertInto('history_entries').values(row),
);
const insertValues = prepareQuery((db, rows: Tables['history_values'][]) =>
  db.insertInto('history_values').values(rows),
);

/**
 * Call it before `writes` are stored under the stream's revision. It decides whether the state that they replace
 * joins the history, and copies the replaced values that any state needs.
 */
export async function keepEarlierValues(
  transaction: StreamTransaction,
  writes: Write[],
  keepState: boolean,
): Promise<void> {
  const groups = new Map<string, { group: Group; writes: Write[] }>();
  for (const write of writes) {
    const { group } = describeKey(write.key, write.previous);
    if (!group) continue;
    const entry = groups.get(group.hash) ?? { group, writes: [] };
    entry.writes.push(write);
    groups.set(group.hash, entry);
  }
  for (const entry of groups.values()) await updateGroup(transaction, entry.group, entry.writes, keepState);
  await limitHistorySize(transaction);
}

async function updateGroup(
  transaction: StreamTransaction,
  group: Group,
  writes: Write[],
  keepState: boolean,
): Promise<void> {
  const { trx, stream, caller, now } = transaction;
  const [last] = await selectGroup(trx, stream.id, group.hash);
  const isEdit = writes.some(({ isAutomatic }) => !isAutomatic);
  const involvesUser = isEdit || !!last?.edited_at;
  const loss = involvesUser ? writes.reduce((sum, write) => sum + measureLoss(write), 0) : 0;
  const startsState =
    !!last &&
    (keepState ||
      now - last.kept_at >= (involvesUser ? EDIT_INTERVAL_MS : AUTOMATIC_INTERVAL_MS) ||
      (involvesUser &&
        (last.token_id !== caller.tokenId || now - last.edited_at >= PAUSE_MS || loss >= LARGE_LOSS)));

  if (startsState) {
    await insertState(trx, {
      stream_id: stream.id,
      group_hash: group.hash,
      id: randomId(),
      kind: 'state',
      collection: hashText(group.slug),
      revision: last.revision,
      saved_at: last.written_at,
      created_at: now,
      priority: loss,
      is_new: 0,
      size: ROW_BYTES,
      device_name: last.device_name,
      group_json: JSON.stringify([group.slug, group.cardId]),
    });
    stream.history_bytes += ROW_BYTES;
  }
  const next = {
    stream_id: stream.id,
    group_hash: group.hash,
    revision: stream.revision,
    written_at: now,
    token_id: caller.tokenId,
    device_name: caller.name,
    edited_at: isEdit ? now : startsState ? 0 : (last?.edited_at ?? 0),
    kept_revision: startsState ? last.revision : (last?.kept_revision ?? 0),
    kept_at: startsState ? now : (last?.kept_at ?? now),
  };
  await upsertGroup(trx, next);

  const needed = writes.flatMap(({ previous }): Tables['history_values'][] => {
    if (!previous || previous.text_json === null || previous.revision > next.kept_revision) return [];
    const { key_hash, key_json, text_json, size, revision } = previous;
    stream.history_bytes += size;
    return [
      {
        stream_id: stream.id,
        group_hash: group.hash,
        key_hash,
        key_json,
        text_json,
        size,
        from_revision: revision,
        to_revision: stream.revision,
      },
    ];
  });
  for (const chunk of toChunks(needed)) await insertValues(trx, chunk);
  if (startsState) await thinStates(transaction, group.hash);
}

/** Returns how many characters of the previous text lie between the ends that the new one shares with it. */
function measureLoss({ text, previous }: Write): number {
  const old = fromColumn(previous?.text_json ?? null) ?? '';
  if (text === null) return old ? Math.max(LARGE_LOSS, old.length) : 0;
  const shortest = Math.min(old.length, text.length);
  let head = 0;
  while (head < shortest && old[head] === text[head]) head++;
  let tail = 0;
  while (head + tail < shortest && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  return old.length - head - tail;
}
