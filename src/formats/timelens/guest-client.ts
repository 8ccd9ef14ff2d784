import type { Guest } from '../../sandbox/guest/guest.ts';
import type { Unsubscribe } from '../../sdk/context.ts';
import type { SelfContract } from '../../services/self/contract.ts';
import type { Invoke } from './guest-channel.ts';
import { createUnavailableError, toGatewayError, WidgetGatewayError } from './guest-errors.ts';
import { fetchUrl, loadMedia } from './guest-network.ts';
import { runQuery } from './guest-queries.ts';
import type { Extra } from './manifest.ts';
import { expandCapability, isNetworkScope, isSupported, PERMISSION_MAP } from './permissions.ts';

/** The client's methods that are the same as the channel's. */
const CHANNEL_METHODS = [
  'addTodo',
  'toggleTodo',
  'deleteTodo',
  'reorderTodos',
  'sendNotification',
  'getBrowserActivity',
  'setFocusModeActive',
  'startFocusSession',
  'stopFocusSession',
  'localApiCall',
];

/** Resolves if the user has granted a scope. Otherwise it rejects, and the card offers the permission. */
async function requestConsent(guest: Guest, scope: string): Promise<void> {
  for (const name of expandCapability(scope)) {
    if (!isSupported(name)) {
      const reason = isNetworkScope(name)
        ? 'the user allows each origin by itself'
        : 'it has no such permission';
      throw createUnavailableError(`requestConsent("${name}")`, reason);
    }
    await guest
      .channel<SelfContract>('self')
      .call('require', { permission: PERMISSION_MAP[name] })
      .catch((error) => Promise.reject(toGatewayError(error, name, 'requestConsent')));
  }
}

/** Returns `context.client`, and those of its methods that `context.channel` has too. */
export function createClient(guest: Guest, invoke: Invoke): { client: object; shared: object } {
  const { storage } = guest.ctx;
  const subscriptions = new Map<number, Promise<unknown>>();
  let lastHandle = 0;

  async function subscribe(event: string, callback: unknown): Promise<number> {
    if (event !== 'active-window-changed') {
      throw createUnavailableError(`subscribe("${event}")`, 'its only event is "active-window-changed"');
    }
    const handle = ++lastHandle;
    const started = invoke('onActiveWindowChanged', callback);
    // It is listed before it has started, so that `dispose` also ends one that is still starting.
    subscriptions.set(
      handle,
      started.catch(() => undefined),
    );
    await started;
    return handle;
  }

  async function unsubscribe(handle: number): Promise<void> {
    const started = subscriptions.get(handle);
    subscriptions.delete(handle);
    ((await started) as Unsubscribe | undefined)?.();
  }

  const shared = {
    query: (namespace: string, params?: object) => runQuery(invoke, namespace, Object(params)),
    subscribe,
    unsubscribe,
    getState: async (key: string) => storage.get(key),
    async setState(key: string, value: string): Promise<void> {
      if (!storage.set(key, value))
        throw new WidgetGatewayError('quota_exceeded', 'The widget’s storage is full.');
    },
    deleteState: async (key: string) => storage.remove(key),
  };
  const client = {
    ...shared,
    ...Object.fromEntries(
      CHANNEL_METHODS.map((name) => [name, (...args: unknown[]) => invoke(name, ...args)]),
    ),
    widgetId: guest.cardId,
    widgetType: (guest.manifest.extra as Extra).widgetType,
    fetch: fetchUrl,
    loadMedia,
    requestConsent: (scope: string) => requestConsent(guest, scope),
    gatewayRequest: () =>
      Promise.reject(createUnavailableError('gatewayRequest', 'use the client’s other methods')),
    dispose(): void {
      for (const handle of subscriptions.keys()) void unsubscribe(handle);
    },
  };
  return { client, shared };
}
