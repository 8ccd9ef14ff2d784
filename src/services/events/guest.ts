import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { EventsContract } from './contract.ts';

export function createEventsContext(guest: Guest): Pick<WidgetContext, 'events'> {
  const channel = guest.channel<EventsContract>('events');
  return {
    events: {
      publish: (topic, payload) => channel.call('publish', { topic, payload }),
      subscribe(pattern, listener) {
        channel.notify('subscribe', { topic: pattern });
        return channel.on(pattern, ({ payload, topic, from }) => listener(payload, topic, from));
      },
    },
  };
}
