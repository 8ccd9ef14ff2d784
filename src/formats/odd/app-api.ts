import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import { showConfirmation } from './confirm.ts';
import { getRestRoot, readJsonOrThrow } from './rest.ts';

type RequestOptions = Omit<RequestInit, 'body'> & { body?: unknown };

/** `window.oddApp`, which ODD gives its apps from version 1.1.11. */
interface OddApp {
  apiVersion: 1;
  slug: string;
  windowId: string;
  restRoot: string;
  restNonce: string;
  adminUrl: string;
  request(path: string, options?: RequestOptions): Promise<unknown>;
  confirm(options?: unknown): Promise<boolean>;
  storage: {
    list(): Promise<unknown>;
    get(key: string): Promise<unknown>;
    set(key: string, value: unknown): Promise<unknown>;
    remove(key: string): Promise<unknown>;
    clear(): Promise<unknown>;
  };
}

/** `send` must serve ODD's routes, so that `storage` holds what an app saved there with `fetch`. */
export function createOddApp(guest: Pick<Guest, 'ctx' | 'manifest'>, send: typeof fetch): OddApp {
  const { slug } = guest.manifest;
  const restRoot = getRestRoot();
  const store = `odd/v1/apps/store/${slug}`;

  async function request(path: string, { body, ...options }: RequestOptions = {}): Promise<unknown> {
    // A route is often written with a leading slash.
    const url = new URL(String(path).replace(/^\/(?!\/|wp-json\/)/, ''), restRoot).href;
    if (!url.startsWith(restRoot)) {
      throw codedError(
        'invalid_arguments',
        `oddApp.request takes a REST route, such as wp/v2/posts, not ${path}.`,
      );
    }
    const text = typeof body === 'string' || body === null ? body : JSON.stringify(body);
    return readJsonOrThrow(await send(url, { ...options, body: text }));
  }

  async function requestKey(key: string, options?: RequestOptions): Promise<Record<string, unknown>> {
    // In a URL, these keys would name the whole store.
    if (/^\.{0,2}$/.test(key ?? '')) {
      throw codedError('invalid_arguments', 'oddApp.storage needs a key, such as "preferences".');
    }
    return Object(await request(`${store}/${encodeURIComponent(key)}`, options));
  }

  return Object.freeze({
    apiVersion: 1,
    slug,
    windowId: `odd-app-${slug}`,
    restRoot,
    // The real nonce stays in the page, and requests need none from the frame.
    restNonce: '',
    // Apps refuse to start unless this has the origin of `location`, which is `null` at about:srcdoc.
    adminUrl: location.origin === 'null' ? 'about:/wp-admin/' : `${location.origin}/wp-admin/`,
    request,
    confirm: (options?: unknown) => showConfirmation(guest, options),
    storage: Object.freeze({
      list: () => request(store),
      get: async (key: string) => (await requestKey(key)).value,
      set: async (key: string, value: unknown) =>
        (await requestKey(key, { method: 'PUT', body: { value } })).value,
      remove: (key: string) => requestKey(key, { method: 'DELETE' }),
      clear: () => request(store, { method: 'DELETE' }),
    }),
  });
}
