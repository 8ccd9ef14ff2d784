import type { Dispatcher } from 'undici';
import { DeskshopError } from '../../common/errors.ts';
import { describeTimeout, describeTooLarge } from '../../protocol/fetch-limits.ts';
import type { ServerContext } from '../context.ts';
import type { classifyAddress } from './address-rules.ts';
import { explainFailure } from './errors.ts';
import { createGuardedRequest } from './guarded-request.ts';
import { type HeaderMap, toReplyHeaders, toRequestHeaders } from './headers.ts';
import { type ReadOptions, readReplyBody } from './read-reply.ts';
import { followRedirect, isRedirect, type OutboundRequest } from './redirects.ts';

export interface OutboundReply {
  url: string;
  redirected: boolean;
  /** True if a redirect on the way may lead elsewhere the next time. */
  isMovedTemporarily: boolean;
  status: number;
  statusText: string;
  headers: HeaderMap;
  body: Buffer;
  /** How long it took until the headers had arrived. */
  durationMs: number;
  /** The origins on the way that have a private address. */
  privateOrigins: string[];
}

/** Puts secrets into a request, and takes them out of what comes back. */
export interface SecretFilter {
  fill(request: OutboundRequest): OutboundRequest;
  /** Takes and returns text with one character for each byte. */
  redact(text: string): string;
}

export interface SendOptions extends Partial<ReadOptions> {
  /** Is called before a connection to a private address, and throws to refuse it. */
  assertPrivateAllowed(origin: string): Promise<void>;
  redirect?: RequestRedirect;
  /** It fills in nothing once a redirect has left the first origin. */
  secrets?: SecretFilter;
  /** Conditional headers, which are sent only to the URL whose reply they describe. */
  validators?: { url: string; headers: HeaderMap };
  signal?: AbortSignal;
}

/** Rejects with a `DeskshopError` if there is no reply. A reply may have any status. */
export type Send = (request: OutboundRequest, options: SendOptions) => Promise<OutboundReply>;

const MAX_REDIRECTS = 10;

export function createOutboundClient(
  { config: { limits }, signal: shutdown }: Pick<ServerContext, 'config' | 'signal'>,
  classify?: typeof classifyAddress,
): Send {
  const sendGuarded = createGuardedRequest(shutdown, classify);
  const open = (
    { url, method, headers, body }: OutboundRequest,
    signal: AbortSignal,
    onPrivate: (origin: string) => Promise<void>,
  ): Promise<Dispatcher.ResponseData> =>
    sendGuarded(url, { method, headers: toRequestHeaders(headers), body, signal }, onPrivate);

  return async (first, options) => {
    const {
      secrets,
      validators,
      redirect = 'follow',
      maxBytes = limits.fetchReplyBytes,
      truncates,
    } = options;
    const redact = secrets?.redact ?? ((text: string) => text);
    const startedAt = performance.now();
    const privateOrigins: string[] = [];
    let request = first;
    let hasLeftOrigin = false;
    let isMovedTemporarily = false;

    const controller = new AbortController();
    const { signal } = controller;
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, limits.fetchTimeoutMs);
    options.signal?.addEventListener('abort', abort, { signal });

    async function onPrivate(origin: string): Promise<void> {
      await options.assertPrivateAllowed(origin);
      if (!privateOrigins.includes(origin)) privateOrigins.push(origin);
    }

    try {
      for (let redirects = 0; ; redirects++) {
        const { host } = new URL(request.url);
        const sent =
          validators?.url === request.url
            ? { ...request, headers: { ...request.headers, ...validators.headers } }
            : request;
        const filled = secrets && !hasLeftOrigin ? secrets.fill(sent) : sent;
        const response = await open(filled, signal, onPrivate);
        const { statusCode: status, body } = response;
        body.on('error', () => {});
        const durationMs = Math.round(performance.now() - startedAt);
        const received = Object.entries(toReplyHeaders(response.headers));
        const headers = Object.fromEntries(received.map(([name, value]) => [redact(name), redact(value)]));

        if (redirect !== 'manual' && isRedirect(status) && headers.location !== undefined) {
          body.destroy();
          if (redirect === 'error' || redirects === MAX_REDIRECTS) {
            const problem =
              redirect === 'error' ? 'redirects, which this request does not allow' : 'keeps redirecting';
            throw new DeskshopError('request_failed', `${host} ${problem}.`);
          }
          request = followRedirect(request, status, headers.location);
          hasLeftOrigin ||= new URL(request.url).origin !== new URL(first.url).origin;
          isMovedTemporarily ||= status !== 301 && status !== 308;
          continue;
        }

        const hasBody = request.method !== 'HEAD' && status !== 204 && status !== 304;
        if (hasBody && !truncates && Number(response.headers['content-length']) > maxBytes)
          throw new DeskshopError('too_large', describeTooLarge(host, maxBytes));
        const encoding = String(response.headers['content-encoding'] ?? '');
        const bytes = hasBody
          ? await readReplyBody(body, encoding, host, { maxBytes, truncates })
          : await discard(body);
        const declaredLength = response.headers['content-length'];
        if (request.method === 'HEAD' && declaredLength) headers['content-length'] = String(declaredLength);
        return {
          url: request.url,
          redirected: redirects > 0,
          isMovedTemporarily,
          status,
          statusText: redact(response.statusText),
          headers,
          body: secrets ? Buffer.from(redact(bytes.toString('latin1')), 'latin1') : bytes,
          durationMs,
          privateOrigins,
        };
      }
    } catch (error) {
      const { host } = new URL(request.url);
      if (shutdown.aborted)
        throw new DeskshopError('server_unreachable', 'Your Deskshop server is stopping.');
      if (signal.aborted) throw new DeskshopError('timeout', describeTimeout(host, limits.fetchTimeoutMs));
      throw explainFailure(error, host);
    } finally {
      clearTimeout(timer);
      abort();
    }
  };
}

/** A reply that has no body may still state the length of one, which undici takes for a body that was cut short. */
async function discard(body: Dispatcher.ResponseData['body']): Promise<Buffer> {
  await body.dump().catch(() => {});
  return Buffer.alloc(0);
}
