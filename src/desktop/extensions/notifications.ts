import { effect, untracked } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import type { NoticeList } from '../../protocol/extensions.ts';
import type { Registry } from '../../registry/types.ts';
import { EXTENSIONS_SLUG, isDoNotDisturbOn } from '../../services/notifications/settings.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import type { ServerClient } from '../../sync/types.ts';

/** Shows what jobs and controls have left on the server, until `signal` aborts. */
export function showNotifications(registry: Registry, client: ServerClient, signal: AbortSignal): void {
  let areWaiting = false;

  async function take(): Promise<void> {
    // The service is loaded first, because a notification that has been taken is gone from the server.
    const { default: createService } = await import('../../services/notifications/service.ts');
    const { notifications } = await client.request<NoticeList>('POST', '/notifications/take');
    for (const { title, text } of notifications)
      registry.getService(createService).present({ slug: EXTENSIONS_SLUG, label: title }, text);
  }

  /** A page that cannot show them now leaves them on the server, where another device or a later visit finds them. */
  function takeWaiting(): void {
    const isOutOfSight = document.hidden && globalThis.Notification?.permission !== 'granted';
    if (!areWaiting || isOutOfSight || isDoNotDisturbOn(registry.prefs)) return;
    areWaiting = false;
    // The server announces them again when the socket is back.
    take().catch(() => undefined);
  }

  const stop = getExtensionStore(client).onEvent(({ type }) => {
    areWaiting ||= type === 'notifications';
    takeWaiting();
  });
  onAbort(signal, stop);
  onAbort(
    signal,
    effect(() => {
      if (!isDoNotDisturbOn(registry.prefs)) untracked(takeWaiting);
    }),
  );
  document.addEventListener('visibilitychange', takeWaiting, { signal });
}
