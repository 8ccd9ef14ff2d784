import type { ConnectorMessage, NotificationList } from '../../protocol/connectors.ts';
import createConnectorsService from '../../services/connectors/service.ts';
import createNotificationsService from '../../services/notifications/service.ts';
import type { ServerClient } from '../../sync/types.ts';
import type { DesktopContext } from '../context.ts';

/** Passes the server's events to the views, and shows its notifications. Returns the teardown. */
export function listenToConnectors({ registry }: DesktopContext, client: ServerClient): () => void {
  const connectors = registry.getService(createConnectorsService);
  const controller = new AbortController();
  const { signal } = controller;

  /** A hidden page leaves them to another device, unless it can show a system notification. */
  async function showNotifications(): Promise<void> {
    if (document.hidden && globalThis.Notification?.permission !== 'granted') return;
    const taking = client.request<NotificationList>('POST', '/connector-notifications/take');
    // They stay on the server until the socket is back.
    const { notifications = [] } = await taking.catch((): Partial<NotificationList> => ({}));
    for (const { connector, text } of notifications) {
      const from = connectors.findBundle(connector) ?? { slug: connector, label: connector };
      registry.getService(createNotificationsService).present(from, text);
    }
  }

  function onMessage(message: ConnectorMessage): void {
    if (message.type === 'missed') connectors.deliver();
    if (message.type === 'event') connectors.deliver(message);
    else void showNotifications();
  }

  client.listen('/connector-events', onMessage, signal);
  document.addEventListener('visibilitychange', showNotifications, { signal });
  return () => controller.abort();
}
