import { tryParseJson } from '../common/json.ts';
import type { User } from '../protocol/accounts.ts';
import type { DatabaseWrite } from '../store/database.ts';
import { safeLocalStorage } from '../store/local-storage.ts';
import { getAccountKey, OUTBOX_PREFIX } from '../store/outbox.ts';
import type { Store } from '../store/store.ts';
import { INBOX_PREFIX, ROW_VERSION, readRow, STATE_KEY, SYNCED_PREFIX, type SyncState } from './rows.ts';

/** Returns the item in `localStorage` that says who is signed in. */
export function toAccountItem(name: string, user: User): [key: string, text: string] {
  return [getAccountKey(name), JSON.stringify({ v: ROW_VERSION, user })];
}

export function readSignedInUser(name: string): User | undefined {
  const { v, user } = Object(tryParseJson(safeLocalStorage.get(getAccountKey(name))));
  return v === ROW_VERSION && typeof user?.id === 'string' ? user : undefined;
}

export async function readState({ database }: Store): Promise<SyncState | undefined> {
  return readRow<SyncState>(await database.get(STATE_KEY));
}

/** Prepares the database to sync with an account. What it knew of another account's records is forgotten. */
export async function selectAccount({ database }: Store, user: User): Promise<void> {
  const isOther = (state?: SyncState): boolean => state?.user.id !== user.id;
  const prefixes = isOther(readRow(await database.get(STATE_KEY)))
    ? [SYNCED_PREFIX, INBOX_PREFIX, OUTBOX_PREFIX]
    : [];
  const outdated = (await Promise.all(prefixes.map(database.list))).flat();
  await database.update([STATE_KEY], ([stored]) => {
    const state = readRow<SyncState>(stored);
    if (!isOther(state)) return [[STATE_KEY, { ...state, user }]];
    return [
      ...outdated.map(([key]): DatabaseWrite => [key, undefined]),
      [STATE_KEY, { v: ROW_VERSION, user, cursor: null, revision: 0 } satisfies SyncState],
    ];
  });
}
