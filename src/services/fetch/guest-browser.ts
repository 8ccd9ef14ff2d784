import { describeTimeout, describeTooLarge, FETCH_LIMITS } from '../../protocol/fetch-limits.ts';
import type { SendResult } from './contract.ts';
import { createResponse, fetchError } from './guest-response.ts';

/** Sends a request from the frame itself, with the server's limits, and explains a failure. */
export async function sendFromBrowser(
  browserFetch: typeof fetch,
  request: Request,
  body: BodyInit | undefined,
  likelyFailure: SendResult['likelyFailure'],
): Promise<Response> {
  const { url, method, headers, mode, cache, redirect } = request;
  const { host } = new URL(url);
  const controller = new AbortController();
  const { signal } = controller;
  const timeout = fetchError('timeout', describeTimeout(host, FETCH_LIMITS.fetchTimeoutMs));
  const timer = setTimeout(() => controller.abort(timeout), FETCH_LIMITS.fetchTimeoutMs);
  request.signal.addEventListener('abort', () => controller.abort(request.signal.reason), { signal });
  const common = { signal, credentials: 'omit' } as const;
  const startedAt = performance.now();
  let response: Response | undefined;

  /** A browser does not say why a request failed. If one that need not be readable succeeds, it was CORS. */
  async function explainFailure(): Promise<TypeError> {
    if (likelyFailure) return fetchError(likelyFailure.code, likelyFailure.message);
    if (!navigator.onLine) return fetchError('server_unreachable', 'This device is offline.');
    if (response)
      return fetchError('request_failed', `${host} closed the connection before it had answered.`);
    const probe = { ...common, method: 'HEAD', mode: 'no-cors', cache: 'no-store' } as const;
    const mayBeCors = mode !== 'no-cors' && redirect === 'follow';
    if (mayBeCors && (await browserFetch(url, probe).catch(() => false))) {
      const fix = 'Sign in to a Deskshop server, which can read it for you.';
      return fetchError('cors_blocked', `${host} does not let a browser read it (CORS). ${fix}`);
    }
    const causes = 'It may be down, redirect to another site, or have a certificate that is not trusted.';
    return fetchError('request_failed', `The browser cannot reach ${host}. ${causes}`);
  }

  try {
    request.signal.throwIfAborted();
    response = await browserFetch(url, { ...common, method, headers, body, mode, cache, redirect });
    if (response.status === 0) return response;
    const received: [string, string][] = [];
    response.headers.forEach((value, name) => {
      if (!name.startsWith('deskshop-')) received.push([name, value]);
    });
    received.push(
      ['deskshop-fetched-at', String(Date.now())],
      ['deskshop-duration', String(Math.round(performance.now() - startedAt))],
    );
    const { redirected, status, statusText } = response;
    const reply = { url: response.url, redirected, status, statusText, headers: received };
    return createResponse(reply, await readBody(response, host));
  } catch (error) {
    if (Object(error).code === 'too_large') throw error;
    signal.throwIfAborted();
    const explained = await explainFailure();
    request.signal.throwIfAborted();
    throw explained;
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

async function readBody({ body }: Response, host: string): Promise<Blob> {
  const reader = body?.getReader();
  const chunks: BlobPart[] = [];
  let length = 0;
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    length += chunk.value.length;
    if (length > FETCH_LIMITS.fetchReplyBytes)
      throw fetchError('too_large', describeTooLarge(host, FETCH_LIMITS.fetchReplyBytes));
    chunks.push(chunk.value);
  }
  return new Blob(chunks);
}
