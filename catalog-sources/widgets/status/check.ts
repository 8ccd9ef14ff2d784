import type { PortableMount } from 'deskshop';
import { fetchSource } from './fetch-source.ts';
import { deriveId } from './storage.ts';

export interface Service {
  /** Names its history, which therefore survives a new name or position. */
  id: string;
  url: string;
  name: string;
  upWhen: unknown;
}

export interface Result {
  /** `reachable` is an answer whose status is hidden. `unknown` says nothing about the service. */
  state: 'up' | 'reachable' | 'down' | 'unknown';
  /** A sentence that says what happened. */
  reason: string;
  status?: number;
  durationMs?: number;
}

type Context = Parameters<PortableMount>[1];

/** A service that asks for a sign-in, another method or fewer requests is running. */
const RUNNING_STATUSES = [401, 403, 405, 407, 429];
/** With any other code, the request never got as far as the service. The browser's own failure has no code. */
const DOWN_CODES = ['request_failed', 'timeout', undefined];

export function readServices(value: unknown): Service[] {
  const entries: { url?: string; name?: string; upWhen?: string }[] = Array.isArray(value) ? value : [];
  const services = entries.flatMap(({ url, name, upWhen }) =>
    url ? [{ url, name: name?.trim(), upWhen: upWhen ?? 'running', address: new URL(url) }] : [],
  );
  return services.map(({ url, name, upWhen, address: { host, pathname } }) => {
    const sharesHost = services.some((other) => other.address.host === host && other.url !== url);
    const defaultName = sharesHost ? host + pathname.replace(/\/$/, '') : host;
    return { id: deriveId(`${upWhen} ${url}`), url, name: name || defaultName, upWhen };
  });
}

/** Returns a function that checks a service. It never rejects. */
export function createChecker(ctx: Context): (service: Service, signal: AbortSignal) => Promise<Result> {
  /** The last result of each service that answers only GET. */
  const getResults = new Map<string, Result>();
  return async (service, signal) => {
    const known = getResults.get(service.id);
    const previous = known ?? (await request(ctx, service, { method: 'HEAD', mode: 'no-cors', signal }));
    // Many services answer HEAD with an error or a closed connection, so only GET can show that one is down.
    const needsGet = known || previous.state === 'down' || previous.status === 405 || previous.status === 501;
    if (!needsGet || signal.aborted) return previous;

    // A `no-cors` request loses its `Range`. A readable status shows that a server sends it, which needs no mode.
    const options: RequestInit = previous.status ? { headers: { Range: 'bytes=0-0' } } : { mode: 'no-cors' };
    const result = await request(ctx, service, { method: 'GET', signal, ...options });
    if (result.state === 'up' || result.state === 'reachable') getResults.set(service.id, result);
    else getResults.delete(service.id);
    return result;
  };
}

async function request(ctx: Context, service: Service, init: RequestInit): Promise<Result> {
  const startedAt = performance.now();
  try {
    const { response } = await fetchSource(ctx, service.url, { ...init, cache: 'no-store' });
    const duration = response.headers.get('Deskshop-Duration') ?? performance.now() - startedAt;
    response.body?.cancel().catch(() => {});
    return { ...readStatus(response.status, service.upWhen), durationMs: Math.round(Number(duration)) };
  } catch (error) {
    return readFailure(error as Error & { code?: string }, service);
  }
}

function readStatus(received: number, upWhen: unknown): Result {
  if (received === 0)
    return {
      state: 'reachable',
      status: 0,
      reason: 'It answered, but a browser cannot tell a page from an error.',
    };
  // These two answer the request for a single byte. 416 means that the page is empty.
  const status = received === 206 || received === 416 ? 200 : received;
  const isUp =
    upWhen === 'any' ||
    (upWhen === 'success' ? status < 300 : status < 400 || RUNNING_STATUSES.includes(status));
  return { state: isUp ? 'up' : 'down', status, reason: `It answered with status ${status}.` };
}

function readFailure({ code, message }: Error & { code?: string }, { url }: Service): Result {
  if (code === 'too_large' || code === 'cors_blocked')
    return { state: 'reachable', reason: 'It answered, but the answer could not be read.' };
  if (!DOWN_CODES.includes(code)) return { state: 'unknown', reason: message };
  if (!navigator.onLine) return { state: 'unknown', reason: 'This device is offline.' };
  return { state: 'down', reason: code ? message : `${new URL(url).host} cannot be reached.` };
}
