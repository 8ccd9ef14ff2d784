import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { DeskshopError, type ErrorCode } from '../../common/errors.ts';
import { explainDatabaseError } from '../database/errors.ts';
import { logFailure } from '../log/log.ts';

/** Every other code describes something wrong with the request, and gives 400. */
const STATUSES: Partial<Record<ErrorCode, ContentfulStatusCode>> = {
  unauthorized: 401,
  forbidden: 403,
  permission_denied: 403,
  not_found: 404,
  not_installed: 404,
  conflict: 409,
  slug_exists: 409,
  reply_dropped: 409,
  too_large: 413,
  quota_exceeded: 413,
  unsupported_media_type: 415,
  rate_limited: 429,
  internal_error: 500,
  not_available: 503,
  storage_failed: 507,
};

/** What a route with `hasShortErrors` adds to its reply. It is the `cause` of the error. */
interface ErrorDetails {
  /** A fixed text, which is sent as `error`. The error's own message is then sent as `message`. */
  shortText: string;
  /** Replaces the status of the error's code. */
  status?: ContentfulStatusCode;
  fields?: Record<string, unknown>;
}

export function apiError(
  code: ErrorCode,
  shortText: string,
  message: string,
  details?: Omit<ErrorDetails, 'shortText'>,
): DeskshopError {
  return new DeskshopError(code, message, { cause: { shortText, ...details } });
}

export function rateLimitError(problem: string, retryAfterSeconds: number): DeskshopError {
  const wait =
    retryAfterSeconds > 90 ? `${Math.ceil(retryAfterSeconds / 60)} minutes` : `${retryAfterSeconds} s`;
  return new DeskshopError('rate_limited', `${problem} Try again in ${wait}.`, {
    cause: { retryAfterSeconds },
  });
}

export function replyWithError(thrown: unknown, http: Context, isShort = false, route?: string): Response {
  const error = thrown instanceof DeskshopError ? thrown : explainUnexpected(thrown, http, route);
  const details: Partial<ErrorDetails> = isShort && Object(error.cause).shortText ? Object(error.cause) : {};
  const status = details.status ?? STATUSES[error.code] ?? 400;
  if (status === 401) http.header('WWW-Authenticate', 'Bearer');
  if (status === 429 || status === 503) {
    http.header('Retry-After', String(Object(error.cause).retryAfterSeconds ?? 5));
  }
  const { code, message } = error;
  const text = details.shortText ? { error: details.shortText, message } : { error: message };
  return http.json({ ...text, code, ...details.fields }, status);
}

/** The details go to the log only, because they may describe the server or someone else's data. */
function explainUnexpected(thrown: unknown, http: Context, route?: string): DeskshopError {
  logFailure('A request failed', thrown, { method: http.req.method, route });
  return (
    explainDatabaseError(thrown) ??
    apiError('internal_error', 'internal server error', 'The server failed. Its log has the details.')
  );
}
