import { percentDecode } from '../../bundle/paths.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetStorage } from '../../sdk/context.ts';

const STORE = /\/odd\/v1\/apps\/store\/([^/]+)(?:\/(.*?))?\/?$/;
const ERRORS = /\/odd\/v1\/apps\/runtime\/errors\/?$/;

/** A `fetch` that answers ODD's REST routes for apps from the app's own storage, and passes on the rest. */
export function withAppRoutes(next: typeof fetch, guest: Pick<Guest, 'ctx' | 'report'>): typeof fetch {
  return async (input, init) => {
    const route = routeOf(input instanceof Request ? input.url : String(input), guest.ctx.pluginUrl);
    const [, app, key] = route.match(STORE) ?? [];
    if (!app && !ERRORS.test(route)) return next(input, init);

    const request = new Request(input instanceof Request ? input : guest.ctx.pluginUrl, init);
    request.signal.throwIfAborted();
    // Text is taken as it is, so that a save made while the window closes is stored before this returns.
    const body = parseObject(typeof init?.body === 'string' ? init.body : await request.text());
    if (app) return serveStore(guest.ctx.storage, request.method, `odd-store/${app}/`, key, body);
    guest.report(
      Object.assign(new Error(String(body?.message ?? 'Unknown error')), {
        stack: String(body?.stack ?? ''),
      }),
    );
    return Response.json({ ok: true });
  };
}

/** The REST route that a URL means, in either of WordPress's forms. Empty if the URL is another site's. */
function routeOf(reference: string, base: string): string {
  try {
    const url = new URL(reference, base);
    const isOwn = [base, document.baseURI].some((own) => new URL(own).origin === url.origin);
    return isOwn ? (url.searchParams.get('rest_route') ?? url.pathname) : '';
  } catch {
    return '';
  }
}

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value = JSON.parse(text);
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A value may be as large as the quota allows: apps never read back what ODD's 64 KiB limit turns away. */
function serveStore(
  storage: WidgetStorage,
  method: string,
  prefix: string,
  encodedKey: string | undefined,
  body: Record<string, unknown> | undefined,
): Response {
  const stored = (): string[] => storage.keys().filter((name) => name.startsWith(prefix));
  const name = encodedKey ? prefix + percentDecode(encodedKey) : undefined;
  if (method === 'GET') {
    return Response.json(
      name ? { value: storage.get(name) } : stored().map((key) => key.slice(prefix.length)),
    );
  }
  if (method === 'DELETE') {
    for (const key of name ? [name] : stored()) storage.remove(key);
    return Response.json({ deleted: true });
  }
  if (!name || (method !== 'PUT' && method !== 'POST')) {
    return refuse(405, 'rest_no_route', `The app store does not take ${method} here. PUT needs a key.`);
  }
  if (!body || !('value' in body)) {
    return refuse(400, 'invalid_arguments', 'The body must be JSON of the form {"value": …}.');
  }
  return storage.set(name, body.value)
    ? Response.json({ value: body.value })
    : refuse(507, 'quota_exceeded', 'This app has used all of its storage.');
}

function refuse(status: number, code: string, message: string): Response {
  return Response.json({ code, message, data: { status } }, { status });
}
