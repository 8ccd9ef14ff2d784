import { type ReadonlySignal, signal } from '@preact/signals';
import { asDeskshopError, type DeskshopError } from '../common/errors.ts';
import type { ShareList } from '../protocol/shares.ts';
import type { HttpMethod, ServerClient } from './types.ts';

/** The account's shared cards and invitations as this page knows them. */
export interface ShareStore {
  /** Both are `undefined` until the first load has ended. A failure keeps the last list. */
  state: ReadonlySignal<{ value?: ShareList; error?: DeskshopError }>;
  /** Never rejects. It resolves once the list is at least as new as the call. */
  reload(): Promise<void>;
  /** Calls a route under `/shares`, and then reloads, even if the call failed. */
  change<T = void>(method: HttpMethod, path: string, body?: unknown): Promise<T>;
}

const stores = new WeakMap<ServerClient, { userId?: string; store: ShareStore }>();

/** Returns the store of the user who is signed in now. Reactive. */
export function getShareStore(client: ServerClient): ShareStore {
  const userId = client.user.value?.id;
  const known = stores.get(client);
  const store = known && known.userId === userId ? known.store : createStore(client);
  stores.set(client, { userId, store });
  return store;
}

function createStore(client: ServerClient): ShareStore {
  const state = signal<ShareStore['state']['value']>({});
  let loading = Promise.resolve();
  let isQueued = false;

  async function load(): Promise<void> {
    isQueued = false;
    try {
      state.value = { value: await client.request<ShareList>('GET', '/shares') };
    } catch (cause) {
      state.value = { value: state.peek().value, error: asDeskshopError(cause, 'internal_error') };
    }
  }

  function reload(): Promise<void> {
    if (!isQueued) loading = loading.then(load);
    isQueued = true;
    return loading;
  }

  return {
    state,
    reload,
    change: <T>(method: HttpMethod, path: string, body?: unknown) =>
      client.request<T>(method, `/shares${path}`, body).finally(reload),
  };
}

/** A record that has to wait is no obstacle to sharing, and the next request reports a server that is away. */
export function syncIfPossible(client: ServerClient): Promise<void> {
  return client.sync().catch(() => {});
}
