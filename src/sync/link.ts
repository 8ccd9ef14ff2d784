import { type Signal, signal } from '@preact/signals';
import type { ServerHooks } from '../services/types.ts';
import { safeLocalStorage } from '../store/local-storage.ts';
import { getAccountKey } from '../store/outbox.ts';
import type { ClientOptions } from './client.ts';
import type { ServerClient, ServerLink } from './types.ts';

/** Connects a desktop to its server. The client's code loads only in a browser that is signed in, or signs in. */
export function createServerLink(options: Omit<ClientOptions, 'setHooks'>): ServerLink & ServerHooks {
  const { name, database, signal: closed } = options.store;
  const link: ServerLink & ServerHooks & { client: Signal<ServerClient | undefined> } = {
    client: signal<ServerClient>(),
    account: undefined,
    async load() {
      const { createServerClient } = await import('./client.ts');
      link.client.value ??= createServerClient({ ...options, setHooks: (hooks) => (link.account = hooks) });
      return link.client.value;
    },
    recordDefaults: async (cardId: string, values: [string, string][]) =>
      (await import('./default-values.ts')).recordDefaults(database, cardId, values),
  };
  function loadIfSignedIn(): void {
    if (safeLocalStorage.get(getAccountKey(name))) link.loading = link.load().catch(reportError);
  }
  addEventListener('storage', loadIfSignedIn, { signal: closed });
  loadIfSignedIn();
  return link;
}
