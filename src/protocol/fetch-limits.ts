import { MIB } from '../bundle/limits.ts';

/** The limits of `ctx.fetch`, whether the server or the browser sends the request. */
export const FETCH_LIMITS = {
  /** A reply's body, after decompression. */
  fetchReplyBytes: 10 * MIB,
  fetchRequestBytes: 5 * MIB,
  /** From the start of a request to the end of its reply, with all redirects. */
  fetchTimeoutMs: 15_000,
} as const;

export function describeTooLarge(host: string, maxBytes: number): string {
  return `${host} sent more than ${maxBytes / MIB} MiB, which is the limit. Use an address that returns less.`;
}

export function describeTimeout(host: string, timeoutMs: number): string {
  return `${host} did not finish answering within ${timeoutMs / 1000} seconds.`;
}
