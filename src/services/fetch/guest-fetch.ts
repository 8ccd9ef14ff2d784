import { MIB } from '../../bundle/limits.ts';
import { fromBase64, toBase64 } from '../../common/bytes.ts';
import { errorMessage } from '../../common/errors.ts';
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
  input: string | URL | Request,
  init?: RequestInit,
): Promise<Response> {
  const reference = input instanceof Request ? input.url : String(input);
  const isLocal = /^(blob|data):/i.test(reference) || guest.toPath(reference, guest.base) !== undefined;
  if (isLocal) return browserFetch(input, init);
  const request = createRequest(reference, input, init);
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

function createRequest(reference: string, input: string | URL | Request, init?: RequestInit): Request {
  // The browser's own message would repeat the password.
  if (/^\s*https?:\/\/[^/?#]*@/i.test(reference)) {
    const message = 'The address has a name or password in it. Enter them as a credential instead.';
    throw fetchError('invalid_arguments', message);
  }
  try {
    return new Request(input, init);
  } catch (error) {
    throw fetchError('invalid_arguments', errorMessage(error));
  }
}
