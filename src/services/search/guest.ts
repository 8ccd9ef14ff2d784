import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { SearchContract } from './contract.ts';

export function createSearchContext(guest: Guest): Pick<WidgetContext, 'search'> {
  const channel = guest.channel<SearchContract>('search');
  return {
    search: {
      onQuery: (handler) => channel.handle('query', handler),
      onChoose: (listener) => channel.on('choose', listener),
    },
  };
}
