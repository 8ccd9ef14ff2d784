import { signal } from '@preact/signals';
import { vi } from 'vitest';
import { createToastQueue } from '../../../src/ui/toast-queue.ts';

/** Returns a desktop and a client whose server answers `routes`, such as `{ 'GET /account': () => … }`. */
export function createFakes({ routes = {}, user = undefined, lastUser = user, slugs = [] } = {}) {
  const client = {
    user: signal(user),
    status: signal({ state: user ? 'synced' : 'signedOut', pending: 0 }),
    conflicts: signal([]),
    request: vi.fn(async (method, path, body) => routes[`${method} ${path}`](body)),
    readLastUser: async () => lastUser,
    signIn: vi.fn(async () => undefined),
  };
  const desktop = {
    server: { client: signal(client), load: async () => client },
    serverDialog: signal(),
    settingsSection: signal(),
    toasts: createToastQueue(),
    installer: { installed: signal(slugs.map((slug) => ({ manifest: { slug, label: slug } }))) },
    registry: { prefs: new Map(), layout: { cards: signal([]) } },
  };
  return { desktop, client };
}
