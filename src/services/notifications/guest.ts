import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { NotificationsContract } from './contract.ts';

export function createNotificationsContext(guest: Guest): Pick<WidgetContext, 'notify'> {
  const channel = guest.channel<NotificationsContract>('notifications');
  return { notify: (notification) => channel.call('show', notification) };
}
