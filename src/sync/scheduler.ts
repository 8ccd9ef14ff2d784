import { effect, type Signal, untracked } from '@preact/signals';
import { onAbort } from '../common/abort.ts';
import { errorMessage } from '../common/errors.ts';
import type { User } from '../protocol/accounts.ts';
import type { Delta } from '../protocol/sync.ts';
import type { SyncContext } from './context.ts';
import { fillOutbox, listOutbox } from './push.ts';
import { syncAll } from './rounds.ts';
import { keepSocketOpen } from './socket.ts';
import type { SyncStatus } from './types.ts';

export type SyncNow = (options: { retryFailures: boolean }) => Promise<void>;

interface SchedulerOptions {
  user: User;
  status: Signal<SyncStatus>;
  /** Called when the server's conflicts or the account may have changed. */
  refresh(): void;
  signal: AbortSignal;
}

/** A shorter sync is not shown, or the status would flicker with every key press. */
const SYNCING_STATUS_DELAY_MS = 1000;
const MIN_RETRY_MS = 2000;
const MAX_RETRY_MS = 300_000;
/** After the time in `Retry-After`, devices come back within this long. */
const RETRY_AFTER_WINDOW_MS = 5000;
/** The search for changes that have no outbox row reads all data, so it waits until the widgets have started. */
const FULL_SCAN_DELAY_MS = 10_000;

/**
 * Syncs whenever this tab writes or the server announces a change, until `signal` aborts. Returns a function that
 * syncs now, and resolves when everything is sent, received and installed.
 */
export function startScheduler(context: SyncContext, options: SchedulerOptions): SyncNow {
  const { store, http } = context;
  const { user, status, signal } = options;
  let running: Promise<unknown> = Promise.resolve();
  let queued: Promise<void> | undefined;
  let serverRevision = 0;
  let lastDelta: Delta | undefined;
  let mustPull = true;
  let retryTimer: ReturnType<typeof setTimeout> | undefined;
  let retryMs = MIN_RETRY_MS;
  /** Set until the retry if the server has asked for a pause. */
  let isPaused = false;

  async function report(state: SyncStatus['state'], message?: string): Promise<void> {
    const pending = state === 'synced' ? 0 : (await listOutbox(context).catch(() => [])).length;
    const next = { state, pending, message };
    if (!signal.aborted && JSON.stringify(next) !== JSON.stringify(status.peek())) status.value = next;
  }

  async function runOnce(): Promise<void> {
    queued = undefined;
    signal.throwIfAborted();
    const knownRevision = mustPull ? undefined : serverRevision;
    mustPull = false;
    const timer = setTimeout(() => {
      if (status.peek().state === 'synced') status.value = { state: 'syncing', pending: 0 };
    }, SYNCING_STATUS_DELAY_MS);
    try {
      await syncAll(context, knownRevision, lastDelta).finally(() => clearTimeout(timer));
      clearTimeout(retryTimer);
      retryTimer = undefined;
      retryMs = MIN_RETRY_MS;
      isPaused = false;
      await report('synced');
    } catch (error) {
      mustPull = true;
      const { code, cause } = Object(error);
      if (code === 'unauthorized' || code === 'forbidden') await report('expired');
      else {
        await (code === 'server_unreachable' ? report('offline') : report('error', errorMessage(error)));
        scheduleRetry(Object(cause).retryAfterSeconds);
      }
      throw error;
    }
  }

  /** The lock only saves other tabs from repeating a request. Where there is none, the database keeps them apart. */
  function enqueue(): Promise<void> {
    const locks: LockManager | undefined = navigator.locks ?? undefined;
    queued ??= running.then(() => (locks ? locks.request(`${store.name}/sync`, runOnce) : runOnce()));
    running = queued.catch(() => {});
    return queued;
  }

  /** The status shows a failure. */
  function syncLater(): void {
    const { state, message } = status.peek();
    if (state === 'expired' || isPaused) void report(state, message);
    else enqueue().catch(() => {});
  }

  /** The delays are random, so that the devices which an outage has stopped together do not come back together. */
  function scheduleRetry(pauseSeconds?: number): void {
    if (pauseSeconds) {
      isPaused = true;
      clearTimeout(retryTimer);
      retryTimer = setTimeout(retry, pauseSeconds * 1000 + Math.random() * RETRY_AFTER_WINDOW_MS);
    } else retryTimer ??= setTimeout(retry, retryMs * (0.5 + Math.random()));
  }

  function retry(): void {
    retryTimer = undefined;
    isPaused = false;
    retryMs = Math.min(MAX_RETRY_MS, retryMs * 2);
    context.failures.clear();
    syncLater();
  }

  function pullLater(): void {
    mustPull = true;
    syncLater();
  }

  const socketLifetime = new AbortController();
  const reconnect = keepSocketOpen(
    () => http.getUrl(`/streams/${user.id}/socket`),
    {
      onMessage({ revision, hasConflictChange, delta }, isFirst) {
        lastDelta = delta;
        // Commits on different nodes may be announced out of order.
        serverRevision = isFirst ? revision : Math.max(serverRevision, revision);
        mustPull ||= isFirst || !!hasConflictChange;
        syncLater();
        if (isFirst || hasConflictChange) options.refresh();
      },
      // A request says why the socket failed. It also keeps the desktop current behind a proxy that allows none.
      onFailure: pullLater,
    },
    socketLifetime.signal,
  );
  addEventListener('online', reconnect, { signal });
  addEventListener('offline', pullLater, { signal });
  // A hidden page may soon be frozen, and one that comes back may have a socket that died unnoticed.
  document.addEventListener('visibilitychange', () => (document.hidden ? syncLater() : reconnect()), {
    signal,
  });
  const scanTimer = setTimeout(() => fillOutbox(context).then(syncLater, reportError), FULL_SCAN_DELAY_MS);
  const stopWatchingWrites = effect(() => {
    void store.outboxCommits.value;
    untracked(syncLater);
  });
  const stopWatchingStatus = status.subscribe(({ state }) => state === 'expired' && socketLifetime.abort());
  onAbort(signal, () => {
    stopWatchingWrites();
    stopWatchingStatus();
    socketLifetime.abort();
    clearTimeout(retryTimer);
    clearTimeout(scanTimer);
  });

  return ({ retryFailures }) => {
    if (retryFailures) context.failures.clear();
    mustPull = true;
    return enqueue();
  };
}
