import { fromBase64, toBase64 } from '../../common/bytes.ts';
import type { GuestScript } from '../../sandbox/guest/guest.ts';
import type { ExtensionsContract } from '../../services/extensions/contract.ts';
import { parseOwnUrl } from '../odd/rest.ts';
import { readView } from './read-view.ts';

const PROXY_ROUTE = /\/apps\/[^/]+\/proxy$/;

/** Gives an app's `fetch` the CORS proxy, and sends it to the dev server for whatever is not one of its files. */
const routeRequests: GuestScript = async (guest) => {
  const view = await readView(guest);
  const hasDevServer = view.kind === 'page' && view.hasDevServer;
  const channel = guest.channel<ExtensionsContract>('extensions');
  const next = window.fetch.bind(window);

  window.fetch = async (input, init) => {
    const url = parseOwnUrl(input, document.baseURI);
    if (!url) return next(input, init);
    const target = PROXY_ROUTE.test(url.pathname) && url.searchParams.get('url');
    if (target) return guest.ctx.fetch(target, init);
    if (!hasDevServer || guest.files.has(guest.toPath(url.href, guest.base) ?? '')) return next(input, init);
    const request = new Request(input instanceof Request ? input : url, init);
    const { status, type, body } = await channel.call('requestDevServer', {
      method: request.method,
      path: url.pathname + url.search,
      type: request.headers.get('Content-Type') ?? undefined,
      body: toBase64(new Uint8Array(await request.arrayBuffer())),
    });
    return new Response(body ? fromBase64(body) : null, { status, headers: { 'Content-Type': type } });
  };
};

export default routeRequests;
