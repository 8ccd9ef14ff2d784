import { batch, effect, signal } from '@preact/signals';
import { onAbort } from '../common/abort.ts';
import { DeskshopError, errorMessage } from '../common/errors.ts';
import type { Account, User } from '../protocol/accounts.ts';
import type { HistoryEntry } from '../protocol/history.ts';
import { OFFERS_CATALOG_PATH } from '../protocol/limits.ts';
import type { AccountHooks } from '../services/types.ts';
import { safeLocalStorage } from '../store/local-storage.ts';
import { getAccountKey } from '../store/outbox.ts';
import { readSignedInUser, readState, selectAccount, toAccountItem } from './account-rows.ts';
import { openEditMarkers } from './edit-markers.ts';
import { watchSpace } from './frames.ts';
import { createHttp } from './http.ts';
import type { SyncContext } from './local-records.ts';
import { fillOutbox } from './push.ts';
import { startSyncing } from './scheduler.ts';
import type { ServerClient, SyncStatus } from './types.ts';

/** The parts of a desktop that the client works with. */
export interface ClientOptions extends Omit<SyncContext, 'http' | 'markers'> {
  /** Stops every bundle for good, letting it save. */
  stopAll(): Promise<void>;
  /** Gives the desktop's services what they need while the browser is signed in. */
  setHooks(hooks: AccountHooks | undefined): void;
}

/** What one tab tells the others when it signs in or out. */
interface TabMessage {
  user?: User;
  erase?: boolean;
}

const SIGNED_OUT: SyncStatus = { state: 'signedOut', pending: 0 };

export function createServerClient(options: ClientOptions): ServerClient {
  const { store } = options;
  const http = createHttp(options.baseUrl);
  const context: SyncContext = { ...options, http, markers: openEditMarkers(store.name) };
  const user = signal<User>();
  const status = signal(SIGNED_OUT);
  const conflicts = signal<readonly HistoryEntry[]>([]);
  const tabs = new BroadcastChannel(`${store.name}/account/1`);
  let session = new AbortController();
  let starting: Promise<() => Promise<void>> | undefined;

  async function sync(): Promise<void> {
    if (!starting)
      throw new DeskshopError('unauthorized', 'This browser is not signed in. Sign in under Settings.');
    await (await starting)();
  }

  async function refreshConflicts(): Promise<void> {
    const { signal } = session;
    const { entries } = await http.request<{ entries: HistoryEntry[] }>('GET', '/conflicts');
    if (!signal.aborted) conflicts.value = entries;
  }

  async function refreshUser(): Promise<void> {
    const account = await http.request<Account>('GET', '/account');
    if (account.user.id !== user.peek()?.id) return;
    user.value = account.user;
    safeLocalStorage.set(...toAccountItem(store.name, account.user));
  }

  /** Stops syncing, and starts again as `next`, if there is one. */
  function switchTo(next: User | undefined): void {
    session.abort();
    session = new AbortController();
    const { signal } = session;
    batch(() => {
      user.value = next;
      status.value = next ? { state: 'syncing', pending: 0 } : SIGNED_OUT;
      conflicts.value = [];
    });
    options.setHooks(next && createHooks(next));
    // The next connection asks again.
    const refresh = (): void => void Promise.all([refreshConflicts(), refreshUser()]).catch(() => {});
    starting =
      next &&
      selectAccount(store, next).then(() => {
        signal.throwIfAborted();
        return startSyncing(context, { user: next, status, refresh, signal });
      });
    starting?.catch((error) => {
      if (!signal.aborted) status.value = { state: 'error', pending: 0, message: errorMessage(error) };
    });
  }

  const createHooks = (current: User): AccountHooks => ({
    watchSpace: (watched) => watchSpace(context, watched),
    // If the server does not answer, the device goes ahead: a reminder that comes twice is better than none.
    claim: (names, durationMs) =>
      import('./claims.ts').then(({ claim }) => claim(http, current, names, durationMs)).catch(() => names),
    sync,
  });

  async function follow({ user: next, erase }: TabMessage): Promise<void> {
    if (!erase) return switchTo(next);
    switchTo(undefined);
    const [{ eraseDesktop }] = await Promise.all([import('./erase.ts'), options.stopAll()]);
    await eraseDesktop(store, next ? [toAccountItem(store.name, next)] : []);
  }

  function changeAllTabs(message: TabMessage): Promise<void> {
    // A desktop that is about to be erased must not join the account in a tab that opens meanwhile.
    if (message.user && !message.erase) safeLocalStorage.set(...toAccountItem(store.name, message.user));
    else safeLocalStorage.set(getAccountKey(store.name), undefined);
    tabs.postMessage(message);
    return follow(message);
  }

  /** The bundles stop first, because they may save as they do. */
  const sendEverything = (): Promise<void> =>
    options
      .whileStopped('*', () => fillOutbox(context).then(sync))
      .catch((cause: unknown) => {
        const message = `Some changes in this browser have not reached the server. ${errorMessage(cause)}`;
        throw new DeskshopError('not_synced', message, { cause });
      });

  tabs.onmessage = ({ data }) => follow(data).catch(reportError);
  onAbort(store.signal, () => {
    session.abort();
    tabs.close();
  });
  switchTo(readSignedInUser(store.name));
  const stopListingOffers = effect(() => {
    const isSignedIn = user.value && status.value.state !== 'expired';
    options.installer.offersUrl.value = isSignedIn ? http.getUrl(OFFERS_CATALOG_PATH) : undefined;
  });
  onAbort(store.signal, stopListingOffers);

  return {
    ...http,
    user,
    status,
    conflicts,
    sync,
    refreshUser,
    readLastUser: async () => (await readState(store))?.user,
    async signIn(next, { discardLocal = false } = {}) {
      await changeAllTabs({ user: next, erase: discardLocal });
      if (discardLocal) return;
      await starting;
      await fillOutbox(context);
      // The browser is signed in even if something cannot be synced yet. The status says so.
      await sync().catch(() => {});
    },
    async signOut({ clear = false, force = false } = {}) {
      await (clear && !force ? sendEverything() : sync().catch(() => {}));
      await http.request('DELETE', '/sessions/current').catch((error: unknown) => {
        // Only the server can end a session, so one that is still valid must not look ended.
        if (Object(error).code !== 'unauthorized' && !force) throw error;
      });
      await changeAllTabs({ erase: clear });
    },
    history: {
      async list(slug, cardId) {
        await sync().catch(() => {});
        const query = new URLSearchParams({ slug, ...(cardId && { card: cardId }) });
        return (await http.request<{ entries: HistoryEntry[] }>('GET', `/history?${query}`)).entries;
      },
      read: ({ id }) => http.request('GET', `/history/${id}`),
      restore: ({ id, slug }) =>
        options.whileStopped(slug, async () => {
          await sync();
          await http.request('POST', `/history/${id}/restore`);
          await Promise.all([sync(), refreshConflicts()]);
        }),
      dismiss: ({ id }) => http.request('POST', `/history/${id}/dismiss`).then(refreshConflicts),
    },
  };
}
