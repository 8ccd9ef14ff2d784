import CachePolicy from 'http-cache-semantics';
import { DAY_MS } from '../../common/time.ts';
import type { OutboundReply } from '../outbound/client.ts';
import type { HeaderMap } from '../outbound/headers.ts';

/** A mistaken header must not freeze a widget for longer than this. */
const MAX_WAIT_MS = DAY_MS;

const clampWait = (ms: number): number => Math.round(Math.min(Math.max(ms, 0), MAX_WAIT_MS));

/** Returns how long a reply may be used without asking its source, or `undefined` if it may not be stored. */
export function getFreshnessMs(reply: OutboundReply): number | undefined {
  const { status, isMovedTemporarily } = reply;
  // The library knows directives only in lower case.
  const headers: HeaderMap = {
    ...reply.headers,
    'cache-control': reply.headers['cache-control']?.toLowerCase() ?? '',
  };
  // Live data gets no lifetime that its source has not stated.
  const options = { shared: false, cacheHeuristic: 0, immutableMinTimeToLive: 0 };
  const policy = new CachePolicy({ headers: {} }, { status, headers }, options);
  if (!policy.storable()) return undefined;
  return isMovedTemporarily ? 0 : clampWait((policy.maxAge() - (Number(headers.age) || 0)) * 1000);
}

/** Returns how long a source has asked to be left alone, or 0. */
export function getRetryAfterMs({ status, headers }: OutboundReply, now: number): number {
  const value = headers['retry-after'];
  if (value === undefined || ![403, 429, 503].includes(status)) return 0;
  if (/^[\d.]+$/.test(value)) return clampWait(Number(value) * 1000 || 0);
  // A date is by the source's clock.
  const sentAt = Date.parse(headers.date ?? '');
  return clampWait(Date.parse(value) - (Number.isNaN(sentAt) ? now : sentAt) || 0);
}

/** Returns the headers that ask a source whether this reply is still current. */
export function getValidators({ headers }: OutboundReply): HeaderMap {
  const { etag, 'last-modified': lastModified } = headers;
  return {
    ...(etag && { 'if-none-match': etag }),
    ...(lastModified && { 'if-modified-since': lastModified }),
  };
}
