import type { Json } from '../../common/json.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import type { DesktopContract } from '../../services/desktop/contract.ts';

/** Returns the listener for the `odd.apps:*` messages that an app posts to its parent. */
export function createShell(guest: Guest, post: (message: Json) => void): (message: unknown) => void {
  const { ctx, report } = guest;
  const desktop = guest.channel<DesktopContract>('desktop');
  const subscribed = new Set<string>();
  // Without the permission, events stay inside the app, and the user is not asked for one that it can do without.
  const broadcasts = guest.manifest.permissions.includes('events');
  const deliver = (event: string, data: Json): void => post({ type: 'odd.apps:event', event, data });
  desktop.on('route', (route) => post({ type: 'odd.apps:route', data: route }));

  return (message) => {
    const fields = Object(message) as Record<string, Json | undefined>;
    const event = String(fields.event);
    switch (fields.type) {
      case 'odd.apps:toast':
        ctx.toast(String(fields.message ?? ''));
        break;
      case 'odd.apps:badge':
        desktop.notify('setBadge', { count: Number(fields.count) || 0 });
        break;
      case 'odd.apps:navigate':
        // The page validates both fields.
        desktop.notify('use', {
          type: 'app',
          slug: fields.ware as string,
          route: (fields.route ?? undefined) as string | undefined,
        });
        break;
      case 'odd.apps:subscribe':
        if (broadcasts && !subscribed.has(event)) ctx.events.subscribe(event, (data) => deliver(event, data));
        subscribed.add(event);
        break;
      case 'odd.apps:emit':
        if (broadcasts) ctx.events.publish(event, fields.data).catch(report);
        else if (subscribed.has(event)) deliver(event, fields.data ?? null);
        break;
      case 'odd.apps:query':
        post({ type: 'odd.apps:query-error', id: fields.id ?? null, status: 501 });
        break;
      case 'odd.apps:error':
        report(Object.assign(new Error(String(fields.message)), { stack: String(fields.stack ?? '') }));
        break;
    }
  };
}
