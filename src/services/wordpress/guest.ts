import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { WordPressContract } from './contract.ts';

export function createWordPressContext(guest: Guest): Pick<WidgetContext, 'wordpress'> {
  const channel = guest.channel<WordPressContract>('wordpress');
  return { wordpress: { get: (route, query) => channel.call('get', { route, query }) } };
}
