import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import type { Caller, ServiceHost } from '../types.ts';

/** Reaches a bundle's frame and lets `ask` put a question to it. The time limit covers both. */
export async function requestBundle(
  host: ServiceHost,
  { slug, name }: { slug: string; name: string },
  milliseconds: number,
  ask: (frame: Caller) => Promise<Json>,
): Promise<Json> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    const message = `${name} did not answer within ${milliseconds / 1000} s.`;
    timer = setTimeout(() => reject(new DeskshopError('timeout', message)), milliseconds);
  });
  try {
    const frame = await Promise.race([late, host.ensureRunning(slug)]);
    return await Promise.race([late, ask(frame)]);
  } finally {
    clearTimeout(timer);
  }
}
