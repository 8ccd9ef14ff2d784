import { type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { asDeskshopError, type DeskshopError } from '../common/errors.ts';
import type { Extension } from '../protocol/extensions.ts';
import type { AccountEvent } from '../protocol/threads.ts';
import type { ServerClient } from './types.ts';

export interface AssistantRequest {
  /** A message to send at once. */
  text?: string;
  /** Text to put in the message box, for the user to finish. */
  draft?: string;
  threadId?: string;
}

/** The account's extensions as this page knows them. The desktop and the Shop share it. */
export interface ExtensionStore {
  /** Newest first, and `undefined` until they have loaded. Artifacts lack their content. */
  extensions: ReadonlySignal<readonly Extension[] | undefined>;
  /** Why the last load failed. */
  error: ReadonlySignal<DeskshopError | undefined>;
  /** The assistant's panel is open while this is set. */
  assistantRequest: Signal<AssistantRequest | undefined>;
  /** Never rejects. It resolves once the list is at least as new as the call. */
  reload(): Promise<void>;
  setEnabled(extension: Pick<Extension, 'id'>, enabled: boolean): Promise<void>;
  /** Is told what the user enables on this page, and has to install it if it is a widget or app. Returns the teardown. */
  onEnabled(listener: (extension: Extension) => void): () => void;
  /** Returns the teardown. */
  onEvent(listener: (event: AccountEvent) => void): () => void;
  /** Keeps the list up to date until `signal` aborts, and then forgets it. */
  follow(signal: AbortSignal): void;
}

const stores = new WeakMap<ServerClient, ExtensionStore>();

export function getExtensionStore(client: ServerClient): ExtensionStore {
  const store = stores.get(client) ?? createStore(client);
  stores.set(client, store);
  return store;
}

function createStore(client: ServerClient): ExtensionStore {
  const extensions = signal<readonly Extension[]>();
  const error = signal<DeskshopError>();
  const assistantRequest = signal<AssistantRequest>();
  const listeners = new Set<(event: AccountEvent) => void>();
  const enabledListeners = new Set<(extension: Extension) => void>();
  let loading: Promise<void> = Promise.resolve();
  let isQueued = false;

  async function load(): Promise<void> {
    isQueued = false;
    const userId = client.user.peek()?.id;
    try {
      const list = await client.request<Extension[]>('GET', '/extensions?brief=true');
      if (client.user.peek()?.id === userId) extensions.value = list;
      error.value = undefined;
    } catch (cause) {
      error.value = asDeskshopError(cause, 'internal_error');
    }
  }

  /** However many changes arrive during a load, one more follows it. */
  function reload(): Promise<void> {
    if (!isQueued) loading = loading.then(load);
    isQueued = true;
    return loading;
  }

  function dispatch(event: AccountEvent): void {
    if (event.type === 'connected' || event.type === 'extension-changed') void reload();
    for (const listener of [...listeners]) listener(event);
  }

  return {
    extensions,
    error,
    assistantRequest,
    reload,
    async setEnabled({ id }, enabled) {
      const callerInstalls = enabled && enabledListeners.size > 0;
      const path = `/extensions/${id}?callerInstalls=${callerInstalls}`;
      const extension = await client.request<Extension>('PATCH', path, { enabled });
      if (enabled) for (const listener of enabledListeners) listener(extension);
      await reload();
    },
    onEnabled(listener) {
      enabledListeners.add(listener);
      return () => void enabledListeners.delete(listener);
    },
    onEvent(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    follow(abortSignal) {
      client.listen('/stream', dispatch, abortSignal);
      abortSignal.addEventListener('abort', () => {
        extensions.value = undefined;
        assistantRequest.value = undefined;
      });
    },
  };
}
