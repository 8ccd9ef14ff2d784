// What the user asks of the client, as opposed to what it does by itself. It loads on first use.

import { DeskshopError, errorMessage } from '../common/errors.ts';
import { sleep } from '../common/time.ts';
import type { User } from '../protocol/accounts.ts';
import { bundlePrefix } from '../protocol/data-keys.ts';
import type { HistoryEntry } from '../protocol/history.ts';
import { safeLocalStorage } from '../store/local-storage.ts';
import { getAccountKey } from '../store/outbox.ts';
import type { AccountChange, AccountChannel } from './account-channel.ts';
import { selectAccount, toAccountItem } from './account-rows.ts';
import type { SyncContext } from './context.ts';
import { isConnectionError } from './http.ts';
import { fillOutbox, listOutbox } from './push.ts';

export interface ActionContext extends SyncContext {
  tabs: AccountChannel;
  sync(): Promise<void>;
  /** Applies a sign-in or sign-out to this tab. */
  applyChange(change: AccountChange): Promise<void>;
}

/** Nothing says how many tabs there are, so they get this long to answer. */
const ANSWER_MS = 300;
/** A tab that was closed meanwhile keeps no other waiting for longer than this. */
const MAX_STOP_MS = 5000;

export async function signIn(
  context: ActionContext,
  user: User,
  { discardLocal = false } = {},
): Promise<void> {
  if (discardLocal) return changeAllTabs(context, { user, erase: true });
  await context.applyChange({});
  await selectAccount(context.store, user);
  await context.store.journal.flush();
  // What was written while signed out has no outbox row, and no frame has marked it.
  context.markers.markEdits(await fillOutbox(context));
  await changeAllTabs(context, { user });
  await fillOutbox(context);
  // The browser is signed in even if something cannot be synced yet. The status says so.
  await context.sync().catch(() => {});
}

export function signOut(context: ActionContext, { clear = false, force = false } = {}): Promise<void> {
  async function endSession(): Promise<void> {
    await fillOutbox(context);
    await sendAll(context, '').catch((cause: unknown) => {
      const message = `Some changes in this browser have not reached the server. ${errorMessage(cause)}`;
      if (clear && !force) throw new DeskshopError('not_synced', message, { cause });
    });
    await context.http.request('DELETE', '/sessions/current').catch((error: unknown) => {
      // Only the server can end a session, so one that is still valid must not look ended.
      if (Object(error).code !== 'unauthorized' && !force) throw error;
    });
    await changeAllTabs(context, { erase: clear });
  }
  return clear ? whileAllTabsStopped(context, endSession) : endSession();
}

export async function listHistory(
  context: ActionContext,
  slug: string,
  cardId?: string,
): Promise<HistoryEntry[]> {
  // The request that follows reports a server that is away.
  await context.sync().catch(() => {});
  const query = new URLSearchParams({ slug, ...(cardId && { card: cardId }) });
  return (await context.http.request<{ entries: HistoryEntry[] }>('GET', `/history?${query}`)).entries;
}

/** The bundle stops first, so that what it saves as it does joins the history and not the restored data. */
export function restoreEntry(context: ActionContext, { id, slug }: HistoryEntry): Promise<void> {
  return context.whileStopped(slug, async () => {
    await sendAll(context, bundlePrefix(slug));
    await context.http.request('POST', `/history/${id}/restore`);
    await sendAll(context, bundlePrefix(slug));
  });
}

/** Syncs, and fails only if the server is away or a record under `prefix` is still unsent. */
function sendAll(context: ActionContext, prefix: string): Promise<void> {
  return context.sync().catch(async (error: unknown) => {
    if (isConnectionError(error) || (await listOutbox(context)).some((key) => key.startsWith(prefix)))
      throw error;
  });
}

function changeAllTabs({ store, tabs, applyChange }: ActionContext, change: AccountChange): Promise<void> {
  // A desktop that is about to be erased must not join the account in a tab that opens meanwhile.
  if (change.user && !change.erase) safeLocalStorage.set(...toAccountItem(store.name, change.user));
  else safeLocalStorage.set(getAccountKey(store.name), undefined);
  tabs.post({ type: 'change', change });
  return applyChange(change);
}

/** Bundles may save as they stop, so those of every tab do so before the last sync. */
function whileAllTabsStopped(
  { store, tabs, whileStopped }: ActionContext,
  work: () => Promise<void>,
): Promise<void> {
  return whileStopped('*', async () => {
    tabs.stoppingTabs = 0;
    tabs.post({ type: 'stop' });
    const deadline = performance.now() + MAX_STOP_MS;
    do await sleep(ANSWER_MS);
    while (tabs.stoppingTabs > 0 && performance.now() < deadline);
    // Erasing closes the store, and with it the channel.
    await work().finally(() => store.signal.aborted || tabs.post({ type: 'resume' }));
  });
}
