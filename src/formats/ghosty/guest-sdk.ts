import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { Unsubscribe } from '../../sdk/context.ts';
import { createListeners } from '../listeners.ts';
import type { Extra } from './manifest.ts';

export type Hooks = Partial<Record<'onInit' | 'onVisible' | 'onHidden' | 'onDestroy', () => unknown>>;

export class PermissionDeniedError extends Error {
  override readonly name = 'PermissionDeniedError';
  readonly code = 'permission_denied';
}

function createStorage(guest: Guest, requirePermission: (permission: string) => void): object {
  const { storage } = guest.ctx;
  const watchers = createListeners<[unknown]>(guest.report);
  const watchedKeys = new Set<string>();
  // Listening or reading tells the host that the plugin is up to date, so neither happens without a watcher.
  function notifyWatchers(key: string): void {
    if (watchedKeys.has(key)) watchers.emit(key, storage.get(key));
  }
  return {
    async get(key: string): Promise<unknown> {
      requirePermission('storage.read');
      return storage.get(key);
    },
    async keys(): Promise<string[]> {
      requirePermission('storage.read');
      return storage.keys();
    },
    async set(key: string, value: unknown): Promise<void> {
      requirePermission('storage.write');
      if (!storage.set(key, value)) throw codedError('quota_exceeded', `"${key}" could not be stored.`);
      notifyWatchers(key);
    },
    async delete(key: string): Promise<void> {
      requirePermission('storage.write');
      storage.remove(key);
      notifyWatchers(key);
    },
    watch(key: string, callback: (value: unknown) => void): Unsubscribe {
      requirePermission('storage.watch');
      if (watchedKeys.size === 0) storage.onChange(notifyWatchers);
      watchedKeys.add(key);
      return watchers.add(key, callback);
    },
  };
}

/** The `ghosty` object. `register` is given the hooks that the plugin registers. */
export function createSdk(guest: Guest, displayName: string, register: (hooks: Hooks) => void): object {
  const { ctx } = guest;
  const { permissions } = guest.manifest.extra as Extra;

  // These guard only the plugin's own data and toasts. The host enforces every other permission.
  function requirePermission(permission: string): void {
    if (permissions && !permissions.includes(permission)) {
      throw new PermissionDeniedError(`Add ${permission} to the permissions in plugin.yaml.`);
    }
  }

  return {
    widget: {
      getSize: ctx.size.get,
      onResize: ctx.size.onChange,
      getTheme: ctx.theme.get,
      onThemeChange: ctx.theme.onChange,
    },
    fullscreen: {
      setTitle: ctx.fullscreen.setTitle,
      onBackPress: (callback: () => unknown) =>
        ctx.fullscreen.onBack(async () => (await callback()) !== false),
      registerShortcut: ctx.fullscreen.shortcut,
    },
    navigate: { fullscreen: () => ctx.fullscreen.open(), back: ctx.fullscreen.close },
    lifecycle: { register },
    storage: createStorage(guest, requirePermission),
    user: { displayName },
    notifications: {
      toast(message: string): void {
        requirePermission('notifications.show');
        ctx.toast(message);
      },
      async system(first: string | { title: string; body?: string }, body?: string): Promise<void> {
        requirePermission('notifications.system');
        await ctx.notify(typeof first === 'string' ? { title: first, body } : first).catch((error) => {
          throw error.code === 'permission_denied' ? new PermissionDeniedError(error.message) : error;
        });
      },
    },
  };
}
