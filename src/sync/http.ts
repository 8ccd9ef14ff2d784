import { DeskshopError, type ErrorCode, errorMessage } from '../common/errors.ts';
import { API_PATH } from '../protocol/limits.ts';
import type { HttpMethod, ServerClient } from './types.ts';

/** Calls the server's API with the page's cookie. */
export type Http = Pick<ServerClient, 'getUrl' | 'request'>;

/** A connection can die with no error, as when a phone changes networks. This still lets 25 MiB cross a slow one. */
const TRANSFER_TIMEOUT_MS = 600_000;
const REPLY_TIMEOUT_MS = 20_000;
const SMALL_BODY_LENGTH = 100_000;

export function createHttp(baseUrl: string, send: typeof fetch = fetch): Http {
  const getUrl = (path: string): string => baseUrl + API_PATH + path;
  return {
    getUrl,
    async request<T>(
      method: HttpMethod,
      path: string,
      body?: unknown,
      signal?: AbortSignal,
      replyTimeoutMs = REPLY_TIMEOUT_MS,
    ): Promise<T> {
      const isFile = body instanceof Blob;
      const content = isFile ? body : JSON.stringify(body);
      const controller = new AbortController();
      signal?.addEventListener('abort', () => controller.abort());
      const abortAfter = (delayMs: number): ReturnType<typeof setTimeout> =>
        setTimeout(() => controller.abort(), delayMs);
      const isLarge = isFile || String(content).length > SMALL_BODY_LENGTH;
      let timer = abortAfter(isLarge ? TRANSFER_TIMEOUT_MS : replyTimeoutMs);
      let response: Response;
      let value: unknown;
      try {
        response = await send(getUrl(path), {
          method,
          body: content,
          headers: content ? { 'Content-Type': isFile ? 'application/zip' : 'application/json' } : {},
          signal: controller.signal,
        });
        clearTimeout(timer);
        timer = abortAfter(TRANSFER_TIMEOUT_MS);
        const isJson = response.headers.get('Content-Type')?.includes('json');
        value = await (isJson ? response.json() : response.blob());
      } catch (cause) {
        throw new DeskshopError('server_unreachable', 'The server cannot be reached.', { cause });
      } finally {
        clearTimeout(timer);
      }
      if (response.ok) return value as T;
      const {
        code,
        error,
        message = error,
      } = Object(value) as { code?: ErrorCode; error?: string; message?: string };
      // A reply with no code is a proxy's, or that of another program on the server's port.
      throw code && message
        ? new DeskshopError(code, message, {
            cause: { retryAfterSeconds: Number(response.headers.get('Retry-After')) },
          })
        : new DeskshopError(
            response.status === 413 ? 'too_large' : 'server_unreachable',
            response.status === 413
              ? 'A proxy in front of the server refuses requests of this size. Ask an administrator to raise its limit.'
              : `The server cannot be reached: the reply had status ${response.status}.`,
          );
    },
  };
}

/** Puts a summary before an error's message, and keeps the code by which being offline or signed out is recognised. */
export function toSyncError(error: unknown, summary: string): DeskshopError {
  const code = error instanceof DeskshopError ? error.code : 'not_available';
  return new DeskshopError(code, `${summary} ${errorMessage(error)}`, { cause: error });
}

/** Returns whether an error says that nothing can be synced at present, as opposed to one record. */
export function isConnectionError(error: unknown): boolean {
  return ['server_unreachable', 'unauthorized', 'forbidden', 'rate_limited'].includes(Object(error).code);
}
