import type { Guest } from '../../sandbox/guest/guest.ts';
import { evaluateScript } from '../../sandbox/guest/load-script.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { FetchContract } from './contract.ts';
import type sendRequest from './guest-fetch.ts';

export function createFetchContext(guest: Guest): Pick<WidgetContext, 'fetch' | 'fetchIcon'> {
  const channel = guest.channel<FetchContract>('fetch');
  const browserFetch = fetch;
  let loading: Promise<typeof sendRequest> | undefined;
  return {
    async fetch(input, init) {
      // The caller may reuse its arguments as soon as this returns.
      const request = new Request(input, init);
      loading ??= evaluateScript(channel.call('getScript'));
      return (await loading)(guest, browserFetch, request);
    },
    fetchIcon: (url) => channel.call('getIcon', { url }),
  };
}
