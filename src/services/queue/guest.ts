import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { QueueContract } from './contract.ts';

export function createQueueContext(guest: Guest): Pick<WidgetContext, 'queue'> {
  const channel = guest.channel<QueueContract>('queue');
  return {
    queue: {
      enqueue: (topic, payload, options) => channel.call('enqueue', { ...options, topic, payload }),
      consume: (topic, options) => channel.call('consume', { ...options, topic }),
      ack: (id) => channel.call('ack', { id }),
      nack: (id, options) => channel.call('nack', { ...options, id }),
      deadLetters: (topic) => channel.call('deadLetters', { topic }),
    },
  };
}
