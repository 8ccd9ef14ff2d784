import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { describeTooLarge } from '../../protocol/fetch-limits.ts';
import { explainFailure } from './errors.ts';
import { createGuardedRequest } from './guarded-request.ts';

const MAX_STREAM_BYTES = 32 * MIB;
const BODILESS_STATUSES = [204, 205, 304];

/**
 * Returns a `fetch` for replies that arrive bit by bit, behind the same guard as other requests. Its requests have
 * a text body or none. It follows no redirect and asks for no compression, and the time limit is the caller's.
 */
export function createStreamingFetch(
  assertPrivateAllowed: (origin: string) => Promise<void>,
  shutdown: AbortSignal,
): (url: string | URL, init?: RequestInit) => Promise<Response> {
  const request = createGuardedRequest(shutdown);

  return async (url, { method = 'GET', headers, body, signal } = {}) => {
    const { href, host } = new URL(url);
    // All the requests of an MCP session share one signal, and Node would log over ten listeners as a leak.
    if (signal) setMaxListeners(0, signal);
    const sent = { ...Object.fromEntries(new Headers(headers)), 'accept-encoding': 'identity' };
    const options = {
      method,
      headers: sent,
      body: body && String(body),
      signal,
      headersTimeout: 0,
      bodyTimeout: 0,
    };
    const response = await request(href, options, assertPrivateAllowed).catch((error: unknown) => {
      throw signal?.aborted ? signal.reason : explainFailure(error, host);
    });
    response.body.on('error', () => {});
    const status = response.statusCode;
    const received = Object.entries(response.headers).map(([name, value]): [string, string] => [
      name,
      String(value),
    ]);
    if (status > 599) {
      response.body.destroy();
      throw new DeskshopError('request_failed', `${host} answered with status ${status}.`);
    }
    if (BODILESS_STATUSES.includes(status)) {
      response.body.destroy();
      return new Response(null, { status, headers: received });
    }
    const chunks: AsyncIterator<Uint8Array> = response.body[Symbol.asyncIterator]();
    let length = 0;
    const stream = new ReadableStream<Uint8Array>({
      async pull(controller) {
        // A reply that never pauses must leave the rest of the server its turn.
        await setImmediate();
        const { done, value } = await chunks.next().catch((error: unknown) => {
          throw signal?.aborted ? signal.reason : explainFailure(error, host);
        });
        if (done) return controller.close();
        length += value.length;
        if (length <= MAX_STREAM_BYTES) return controller.enqueue(value);
        response.body.destroy();
        throw new DeskshopError('too_large', describeTooLarge(host, MAX_STREAM_BYTES));
      },
      cancel: () => void response.body.destroy(),
    });
    return new Response(stream, { status, headers: received });
  };
}
