import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import type { Caller, ServiceHost } from '../types.ts';

/** Waits for a running frame of the bundle, and then calls `request` with it. The timeout covers both steps. */
export async function requestBundle(
  host: ServiceHost,
  { slug, name }: { slug: string; name: string },
  timeoutMs: number,
  request: (frame: Caller) => Promise<Json>,
  { retriesHung = false } = {},
): Promise<Json> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<never>((_, reject) => {
    const message = `${name} did not answer within ${timeoutMs / 1000} s.`;
    timer = setTimeout(() => reject(new DeskshopError('timeout', message)), timeoutMs);
  });
  try {
    const frame = await Promise.race([timeout, host.ensureRunning(slug, retriesHung)]);
    return await Promise.race([timeout, request(frame)]);
  } finally {
    clearTimeout(timer);
  }
}
