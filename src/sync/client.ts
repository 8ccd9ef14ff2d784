import { batch, effect, signal } from '@preact/signals';
import { onAbort } from '../common/abort.ts';
import { DeskshopError, errorMessage } from '../common/errors.ts';
import type { Account, User } from '../protocol/accounts.ts';
import type { HistoryEntry } from '../protocol/history.ts';
import { OFFERS_CATALOG_PATH } from '../protocol/limits.ts';
import type { AccountHooks } from '../services/types.ts';
import { openEditMarkers } from '../store/edit-markers.ts';
import { safeLocalStorage } from '../store/local-storage.ts';
import { type AccountChange, openAccountChannel } from './account-channel.ts';
import { readSignedInUser, readState, selectAccount, toAccountItem } from './account-rows.ts';
import type { ActionContext } from './actions.ts';
import type { SyncContext } from './context.ts';
import { createSpaceWatcher } from './frames.ts';
import { createHttp } from './http.ts';
import { type SyncNow, startScheduler } from './scheduler.ts';
import { keepSocketOpen } from './socket.ts';
import type { ServerClient, SyncStatus } from './types.ts';

/** The parts of a desktop that the client works with. */
export interface ClientOptions extends Omit<SyncContext, 'http' | 'markers' | 'failures'> {
  /** Stops every bundle for good, letting it save. */
  stopAll(): Promise<void>;
  /** Gives the desktop's services what they need while the browser is signed in. */
  setHooks(hooks: AccountHooks | undefined): void;
}

const SIGNED_OUT: SyncStatus = { state: 'signedOut', pending: 0 };

export function createServerClient(options: ClientOptions): ServerClient {
  const { store } = options;
  const http = createHttp(options.baseUrl);
  const context: SyncContext = {
    ...options,
    http,
    markers: openEditMarkers(store.name),
    failures: new Map(),
  };
  const user = signal<User>();
  const status = signal(SIGNED_OUT);
  const conflicts = signal<readonly HistoryEntry[]>([]);
  const tabs = openAccountChannel(context, (change) => applyChange(change).catch(reportError));
  let session = new AbortController();
  let starting: Promise<SyncNow> | undefined;

  async function sync(retryFailures = true): Promise<void> {
    if (!starting)
      throw new DeskshopError('unauthorized', 'This browser is not signed in. Sign in under Settings.');
    await (await starting)({ retryFailures });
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
    context.failures.clear();
    const { signal } = session;
    batch(() => {
      user.value = next;
      status.value = next ? { state: 'syncing', pending: 0 } : SIGNED_OUT;
      conflicts.value = [];
    });
    options.setHooks(next && createHooks(next));
    // If this fails, it is repeated when the socket next connects.
    const refresh = (): void => void Promise.all([refreshConflicts(), refreshUser()]).catch(() => {});
    starting =
      next &&
      selectAccount(store, next).then(() => {
        signal.throwIfAborted();
        return startScheduler(context, { user: next, status, refresh, signal });
      });
    starting?.catch((error) => {
      if (!signal.aborted) status.value = { state: 'error', pending: 0, message: errorMessage(error) };
    });
  }

  const createHooks = (current: User): AccountHooks => ({
    createSpaceWatcher: (watched) => createSpaceWatcher(context, watched),
    // If the server does not answer, the device goes ahead: a reminder that comes twice is better than none.
    claim: (names, durationMs) =>
      import('./claims.ts').then(({ claim }) => claim(http, current, names, durationMs)).catch(() => names),
    sync: () => sync(false),
  });

  async function applyChange({ user: next, erase }: AccountChange): Promise<void> {
    if (!erase) return switchTo(next);
    switchTo(undefined);
    const [{ eraseDesktop }] = await Promise.all([import('./erase.ts'), options.stopAll()]);
    await eraseDesktop(store, next ? [toAccountItem(store.name, next)] : []);
  }

  const actionContext: ActionContext = { ...context, tabs, sync, applyChange };
  const loadActions = (): Promise<typeof import('./actions.ts')> => import('./actions.ts');

  onAbort(store.signal, () => session.abort());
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
    listen: (path, onMessage, signal) =>
      keepSocketOpen(() => http.getUrl(typeof path === 'string' ? path : path()), { onMessage }, signal),
    sync: () => sync(),
    refreshUser,
    readLastUser: async () => (await readState(store))?.user,
    signIn: async (...args) => (await loadActions()).signIn(actionContext, ...args),
    signOut: async (...args) => (await loadActions()).signOut(actionContext, ...args),
    history: {
      list: async (...args) => (await loadActions()).listHistory(actionContext, ...args),
      read: ({ id }) => http.request('GET', `/history/${id}`),
      restore: async (entry) =>
        (await loadActions()).restoreEntry(actionContext, entry).then(refreshConflicts),
      dismiss: ({ id }) => http.request('POST', `/history/${id}/dismiss`).then(refreshConflicts),
    },
  };
}
