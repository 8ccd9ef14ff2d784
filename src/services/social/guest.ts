import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { Social } from '../../sdk/social.ts';
import type { SocialContract } from './contract.ts';
import { METHOD_NAMES } from './method-names.ts';

export function createSocialContext(guest: Guest): Pick<WidgetContext, 'social'> {
  const channel = guest.channel<SocialContract>('social');
  let lastId = 0;
  const social: Record<string, unknown> & Pick<Social, 'onEvent'> = {
    onEvent(listener) {
      const id = ++lastId;
      const stop = channel.on('event', (event) => listener(event));
      channel.notify('subscribe', { id });
      return () => {
        stop();
        channel.notify('unsubscribe', { id });
      };
    },
  };
  for (const name of METHOD_NAMES) social[name] = (options = {}) => channel.call(name, options);
  return { social: social as unknown as Social };
}
