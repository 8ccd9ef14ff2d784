import { type Signal, signal } from '@preact/signals';
import type { Caller, ServiceHost } from '../services/types.ts';
import type { Store } from '../store/store.ts';
import type { RunView } from './run/ensure-running.ts';

/** Services only read which frames are running and which is active. The registry sets both. */
export interface WritableServiceHost extends ServiceHost {
  callers: Signal<readonly Caller[]>;
  active: Signal<Caller | undefined>;
}

interface ServiceHostOptions
  extends Pick<
    ServiceHost,
    'runnable' | 'hostData' | 'server' | 'signal' | 'use' | 'toast' | 'openShop' | 'hideInLog'
  > {
  store: Pick<Store, 'layout' | 'prefs' | 'data' | 'database'>;
  /** Starts a background view. */
  run: RunView;
}

export function createServiceHost({ store, run, ...members }: ServiceHostOptions): WritableServiceHost {
  const services = new Map<unknown, unknown>();
  const requestedCardIds = signal<readonly string[]>([]);
  const host: WritableServiceHost = {
    ...members,
    layout: store.layout,
    prefs: store.prefs,
    data: store.data,
    database: store.database,
    callers: signal([]),
    active: signal(),
    fullscreenView: signal(),
    settingsView: signal(),
    requestedCardIds,
    requestCard(cardId) {
      const ids = requestedCardIds.peek();
      if (!ids.includes(cardId)) requestedCardIds.value = [...ids, cardId];
    },
    ensureRunning: async (...args) =>
      (await import('./run/ensure-running.ts')).ensureRunning(host, run, ...args),
    getService<S>(create: (host: ServiceHost) => S): S {
      if (!services.has(create)) services.set(create, create(host));
      return services.get(create) as S;
    },
  };
  return host;
}
