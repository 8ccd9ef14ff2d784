import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { CallsContract } from './contract.ts';

export function createCallsContext(guest: Guest): Pick<WidgetContext, 'calls'> {
  const channel = guest.channel<CallsContract>('calls');
  return {
    calls: {
      call: (slug, name, payload, options) => channel.call('call', { ...options, slug, name, payload }),
      expose: (name, handler) => channel.handle(name, ({ payload, from }) => handler(payload, from)),
    },
  };
}
