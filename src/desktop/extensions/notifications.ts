import { onAbort } from '../../common/abort.ts';
import type { NoticeList } from '../../protocol/extensions.ts';
import type { Registry } from '../../registry/types.ts';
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
      registry.getService(createService).present({ slug: 'extensions', label: title }, text);
  }

  /** A hidden page leaves them to another device, unless it can show a system notification. */
  function takeWaiting(): void {
    if (!areWaiting || (document.hidden && globalThis.Notification?.permission !== 'granted')) return;
    areWaiting = false;
    // The server announces them again when the socket is back.
    take().catch(() => undefined);
  }

  const stop = getExtensionStore(client).onEvent(({ type }) => {
    areWaiting ||= type === 'notifications';
    takeWaiting();
  });
  onAbort(signal, stop);
  document.addEventListener('visibilitychange', takeWaiting, { signal });
}
