import { DeskshopError } from '../common/errors.ts';
import type { User } from '../protocol/accounts.ts';
import type { Change } from '../protocol/sync.ts';
import type { Install } from '../store/install-record.ts';
import { OUTBOX_PREFIX, OUTBOX_ROW } from '../store/outbox.ts';
import { applyReply } from './apply.ts';
import type { SyncContext } from './context.ts';
import { isConnectionError, toSyncError } from './http.ts';
import { install, uninstall } from './install.ts';
import { INSTALL_PREFIX, isInstallKey, readLocalText, readRemoteText, UNREADABLE } from './local-records.ts';
import { mergeInstalls } from './merge/install.ts';
import {
  INBOX_PREFIX,
  type InboxRow,
  ROW_VERSION,
  readRow,
  STATE_KEY,
  SYNCED_PREFIX,
  type SyncedRow,
  type SyncState,
} from './rows.ts';

const NEWER_MESSAGE =
  'Another device saved something that this Deskshop cannot read. Reload the page to update.';

/** Applies what is waiting in the inbox. What cannot be applied stays there, and joins the context's failures. */
export async function applyInbox(context: SyncContext, isJoining = false): Promise<void> {
  const { failures, store } = context;
  const { database } = store;
  const state = readRow<SyncState>(await database.get(STATE_KEY));
  if (!state) return;
  const others: Change[] = [];
  for (const [, stored] of await database.list(INBOX_PREFIX)) {
    const row = readRow<InboxRow>(stored);
    if (!row) continue;
    const { key, revision } = row.change;
    const failureKey = `${INBOX_PREFIX}${key}@${revision}`;
    if (failures.has(failureKey)) continue;
    const remote = readRemoteText(row.change);
    const local = readLocalText(context, key, await database.get(key));
    if (remote === UNREADABLE || local === UNREADABLE)
      failures.set(failureKey, new DeskshopError('newer_format', NEWER_MESSAGE));
    else if (!isInstallKey(key)) others.push(row.change);
    else
      await applyInstall(context, state.user, row, [local, remote], isJoining).catch((error) => {
        if (isConnectionError(error)) throw error;
        failures.set(failureKey, error);
      });
  }
  const { cursor, revision, push } = state;
  if (others.length > 0 && cursor && !push)
    await applyReply(context, state, { cursor, revision, changes: others, hasMore: false });
}

async function applyInstall(
  context: SyncContext,
  user: User,
  { change, isBaseLost }: InboxRow,
  [local, remote]: (string | undefined)[],
  isJoining: boolean,
): Promise<void> {
  const { store } = context;
  const { key, revision } = change;
  const slug = key.slice(INSTALL_PREFIX.length);
  const base = isBaseLost
    ? undefined
    : readRow<SyncedRow>(await store.database.get(SYNCED_PREFIX + key))?.text;
  const [record] = await store.bundleStore.list([slug]);
  const [old, ours, theirs] = [base, local, remote].map(
    (text): Install | undefined => text && JSON.parse(text),
  );
  const wanted = local === base ? theirs : mergeInstalls(old, ours, theirs, isBaseLost);
  try {
    if (!wanted && record) await uninstall(context, record);
    else if (wanted && (!record || JSON.stringify(wanted) !== local))
      await install(context, user, slug, wanted, record, !isJoining && ours?.hash !== old?.hash);
  } catch (error) {
    // Another tab was quicker. The next sync finds little left to do.
    if (Object(error).code === 'conflict') return;
    throw toSyncError(error, `"${slug}" from another device could not be installed.`);
  }
  await store.database.update([INBOX_PREFIX + key], ([current]) => {
    if (readRow<InboxRow>(current)?.change.revision !== revision) return [];
    return [
      [INBOX_PREFIX + key, undefined],
      [SYNCED_PREFIX + key, { v: ROW_VERSION, revision, text: remote } satisfies SyncedRow],
      [OUTBOX_PREFIX + key, OUTBOX_ROW],
    ];
  });
}
