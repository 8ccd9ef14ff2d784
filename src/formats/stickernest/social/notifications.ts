import type { SocialNotification } from '../../../sdk/social.ts';
import { asText, type Context, type Feature, readMe, toPaging } from './context.ts';
import { flatAndUnder, type Shape, toNotification } from './shapes.ts';

export function createNotifications(context: Context): Feature {
  const { social } = context;
  const takesList = context.hasInput('notifications.set');
  const onlyListens =
    context.mentions('social:notification-new') && !context.mentions('social:getNotifications');
  /** What the widget has been given. */
  const known = new Map<string, SocialNotification>();

  const toShape = (notification: SocialNotification): Shape =>
    toNotification(notification, context.me?.id ?? '');
  const listUnread = (): string[] => [...known.values()].filter(({ readAt }) => !readAt).map(({ id }) => id);

  function announce(notification: SocialNotification): void {
    if (known.has(notification.id)) return;
    known.set(notification.id, notification);
    context.sendEvent('social:notification-new', flatAndUnder('notification', toShape(notification)));
  }

  function markRead(id?: string): void {
    if (id === undefined || listUnread().includes(id))
      social
        .markNotificationsRead({ id })
        .catch((error) => context.fail(error, 'It was not marked as read.'));
  }

  async function load(): Promise<void> {
    if (!onlyListens) return;
    const { items } = await social.getNotifications();
    if (!takesList) return items.toReversed().forEach(announce);
    // The server keeps a dismissed one as read, so one that is read comes back only if the widget has kept it.
    const saved = context.getState('notifications');
    const isKept = ({ id, readAt }: SocialNotification): boolean =>
      !readAt || !Array.isArray(saved) || saved.some((each) => Object(each).id === id);
    known.clear();
    for (const item of items) known.set(item.id, item);
    context.sendInput('notifications.set', items.filter(isKept).map(toShape));
  }

  return {
    reads: {
      async getNotifications(data) {
        await readMe(context);
        const { items, hasMore, unreadCount } = await social.getNotifications(toPaging(data));
        for (const item of items) known.set(item.id, item);
        return { notifications: items.map(toShape), unreadCount, hasMore };
      },
    },
    writes: {
      async markRead({ notificationId }) {
        await social.markNotificationsRead({ id: asText(notificationId) });
        return { success: true };
      },
      async markAllRead() {
        await social.markNotificationsRead();
        return { success: true };
      },
    },
    outputs: {
      'notification.clicked': ({ notification }) => markRead(asText(Object(notification).id)),
      'notification.dismissed': ({ notificationId }) => markRead(asText(notificationId)),
    },
    // "Mark all read" tells the host nothing. It only saves the ids.
    onState({ readIds }) {
      if (!onlyListens || !Array.isArray(readIds)) return;
      const unread = listUnread();
      const read = unread.filter((id) => readIds.includes(id));
      if (read.length > 0 && read.length === unread.length) markRead();
      else for (const id of read) markRead(id);
    },
    load,
    clear() {
      known.clear();
      if (takesList) context.sendInput('notifications.set', []);
    },
    onEvent(event) {
      if (event.type === 'notification') announce(event.notification);
      else if (event.type === 'notifications-read') {
        for (const each of known.values()) if (!event.id || each.id === event.id) each.readAt ??= Date.now();
        context.sendEvent('social:notification-read', {
          notificationId: event.id,
          allRead: event.id === null,
        });
      } else if (
        event.type === 'deleted' &&
        [...known.values()].some(({ item }) => item?.id === event.item.id)
      ) {
        // The notification quotes what was deleted.
        context.run(load);
        context.repeatInit();
      }
    },
  };
}
