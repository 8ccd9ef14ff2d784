import type { Guest } from './guest.ts';
import { wrapMethod } from './patch.ts';
import { toBundleUrl } from './resolve.ts';

/** What a frame and its workers both have. */
export type Scope = Pick<Guest, 'files' | 'base' | 'resolve' | 'toPath' | 'url' | 'post'>;

/** Serves the bundle's files to `fetch` and `XMLHttpRequest`, and reports the requests that fail. */
export function serveRequests(scope: Scope): void {
  const reportFailure = (url: string, isCorsFetch: boolean): void =>
    scope.post({ type: 'requestFailed', url, isCorsFetch });

  /** Returns `undefined` for another site's URL, and reports a file that is missing. */
  function findPath(reference: string): string | undefined {
    const path = scope.toPath(reference, scope.base)?.replace(/\/$/, '/index.html');
    if (path && !scope.files.has(path)) scope.post({ type: 'missing', path, isScript: false });
    return path;
  }

  const nativeFetch = fetch;
  globalThis.fetch = async (input, options) => {
    const request = input instanceof Request ? input : undefined;
    const reference = request?.url ?? String(input);
    const path = findPath(reference);
    if (path === undefined) {
      return nativeFetch(input, options).catch((error: unknown) => {
        if (error instanceof TypeError) reportFailure(reference, options?.mode !== 'no-cors');
        throw error;
      });
    }
    (options?.signal ?? request?.signal)?.throwIfAborted();
    const blob = scope.files.get(path)?.blob();
    const response = new Response(blob, {
      status: blob ? 200 : 404,
      statusText: blob ? 'OK' : 'Not Found',
      headers: { 'Content-Length': String(blob?.size ?? 0) },
    });
    return Object.defineProperty(response, 'url', { value: toBundleUrl(path) });
  };

  wrapMethod(
    XMLHttpRequest.prototype,
    'open',
    (open) =>
      function (method: string, url: string, ...rest: unknown[]) {
        for (const name of ['status', 'responseURL']) Reflect.deleteProperty(this, name);
        const path = findPath(String(url));
        if (path === undefined) {
          this.addEventListener('error', () => reportFailure(String(url), false), { once: true });
          return Reflect.apply(open, this, [method, url, ...rest]);
        }
        const status = scope.files.has(path) ? 200 : 404;
        Object.defineProperties(this, {
          status: { get: () => (this.readyState > this.OPENED ? status : 0), configurable: true },
          responseURL: { value: toBundleUrl(path), configurable: true },
        });
        // A blob answers no other method.
        return Reflect.apply(open, this, ['GET', status === 200 ? scope.url(path) : 'data:,', ...rest]);
      },
  );
}
