import { MIB } from '../../bundle/limits.ts';
import { fromBase64, toBase64 } from '../../common/bytes.ts';
import { FETCH_LIMITS } from '../../protocol/fetch-limits.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import type { FetchContract, SendResult } from './contract.ts';
import { sendFromBrowser } from './guest-browser.ts';
import { createResponse, fetchError } from './guest-response.ts';

let lastId = 0;

/** Implements `ctx.fetch`. `browserFetch` is the frame's own, which also serves the bundle's files. */
export default async function sendRequest(
  guest: Guest,
  browserFetch: typeof fetch,
  request: Request,
): Promise<Response> {
  if (/^(blob|data):/.test(request.url) || guest.toPath(request.url) !== undefined)
    return browserFetch(request);
  const hasBody = request.method !== 'GET' && request.method !== 'HEAD';
  const bytes = hasBody ? new Uint8Array(await request.arrayBuffer()) : undefined;
  if (bytes && bytes.length > FETCH_LIMITS.fetchRequestBytes)
    throw fetchError(
      'too_large',
      `A request's body may be ${FETCH_LIMITS.fetchRequestBytes / MIB} MiB at most.`,
    );
  const { reply, likelyFailure } = await askPage(guest, request, bytes);
  return reply
    ? createResponse(reply, fromBase64(reply.body))
    : sendFromBrowser(browserFetch, request, bytes, likelyFailure);
}

function askPage(guest: Guest, request: Request, bytes: Uint8Array | undefined): Promise<SendResult> {
  const { url, method, cache, redirect, signal } = request;
  const channel = guest.channel<FetchContract>('fetch');
  const id = ++lastId;
  const headers: [string, string][] = [];
  request.headers.forEach((value, name) => void headers.push([name, value]));
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    function abort(): void {
      channel.notify('abort', { id });
      reject(signal.reason);
    }
    signal.addEventListener('abort', abort);
    const body = bytes && toBase64(bytes);
    channel
      .call('send', { id, url, method, headers, body, redirect, cache: cache as 'default' })
      .then(resolve, ({ code, message }) => reject(fetchError(code, message)))
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
