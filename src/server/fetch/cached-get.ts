import { DeskshopError } from '../../common/errors.ts';
import type { FetchRequest } from '../../protocol/fetch.ts';
import type { OutboundReply, SendOptions } from '../outbound/client.ts';
import type { CacheEntry, CacheSlot } from './cache-store.ts';
import { getFreshnessMs, getRetryAfterMs, getValidators } from './freshness.ts';

export interface Answer extends Pick<CacheEntry, 'reply' | 'fetchedAt'> {
  /** Why the source could not be read, if this is its last good reply. */
  staleReason?: string;
}

interface CachedGet {
  slot: CacheSlot;
  mode: FetchRequest['cache'];
  host: string;
  now(): number;
  /** True once the URL has been written to, so that the reply on its way must not be stored. */
  isOutdated(): boolean;
  send(validators: SendOptions['validators']): Promise<OutboundReply>;
}

const isSuccess = ({ status }: OutboundReply): boolean => status >= 200 && status < 300;

/** Answers a `GET` from the cache where it may, and with the last good reply where the source is down. */
export async function getThroughCache({
  slot,
  mode,
  host,
  now,
  isOutdated,
  send,
}: CachedGet): Promise<Answer> {
  const stored = await slot.read();
  const good = stored && isSuccess(stored.reply) ? stored : undefined;
  const isFresh = good && (mode === 'force-cache' || (mode === 'default' && now() < good.freshUntil));
  if (isFresh) return good;
  if (stored && now() < stored.retryAt) {
    if (good) return { ...good, staleReason: `${host} has asked to be called again later.` };
    const seconds = String(Math.ceil((stored.retryAt - now()) / 1000));
    return {
      ...stored,
      reply: { ...stored.reply, headers: { ...stored.reply.headers, 'retry-after': seconds } },
    };
  }

  let reply: OutboundReply;
  try {
    reply = await send(
      good && mode !== 'reload' ? { url: good.reply.url, headers: getValidators(good.reply) } : undefined,
    );
  } catch (error) {
    const isDown = error instanceof DeskshopError && ['request_failed', 'timeout'].includes(error.code);
    if (good && isDown) return { ...good, staleReason: error.message };
    throw error;
  }

  const fetchedAt = now();
  const waitMs = getRetryAfterMs(reply, fetchedAt);
  if (waitMs > 0 || reply.status >= 500 || reply.status === 429) {
    const times = { freshUntil: 0, retryAt: fetchedAt + waitMs };
    if (waitMs > 0)
      await (good ? slot.update({ ...good, ...times }) : slot.write({ reply, fetchedAt, ...times }));
    return good
      ? { ...good, staleReason: `${host} answered with an error (${reply.status}).` }
      : { reply, fetchedAt };
  }

  if (good?.reply.url === reply.url && reply.status === 304) reply = confirm(good.reply, reply);
  if (isOutdated()) return { reply, fetchedAt };
  const freshnessMs = isSuccess(reply) ? getFreshnessMs(reply) : undefined;
  if (freshnessMs !== undefined) {
    const entry = { reply, fetchedAt, freshUntil: fetchedAt + freshnessMs, retryAt: 0 };
    await (good?.reply.body.equals(reply.body) ? slot.update(entry) : slot.write(entry));
  } else if (stored) await slot.remove();
  return { reply, fetchedAt };
}

/** Returns a stored reply with the headers of the 304 that confirmed it. */
function confirm(stored: OutboundReply, notModified: OutboundReply): OutboundReply {
  const { age: _age, ...old } = stored.headers;
  const { 'content-type': _type, ...current } = notModified.headers;
  const { status, statusText, body } = stored;
  return { ...notModified, status, statusText, body, headers: { ...old, ...current } };
}
