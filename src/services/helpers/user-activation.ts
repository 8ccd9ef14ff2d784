import { DeskshopError } from '../../common/errors.ts';
import type { Caller, ServiceHost } from '../types.ts';

/** A view that opens this soon after the user closed one was hardly asked for. */
const AT_ONCE = 1000;
const MOST_COMEBACKS = 3;
const BARRED_FOR = 15_000;

const invited = new WeakSet<Caller>();
/** By manifest. A frame can focus itself, so having the user's attention is not proof enough. */
const dismissals = new WeakMap<object, { time: number; comebacks: number }>();

/** Lets a frame open one view during `work`, which the user asked of it from outside. */
export async function withUserActivation<T>(caller: Caller, work: () => Promise<T>): Promise<T> {
  invited.add(caller);
  try {
    return await work();
  } finally {
    invited.delete(caller);
  }
}

/** Records that the user closed a bundle's view. */
export function recordDismissal(host: ServiceHost, slug: string): void {
  for (const { manifest } of host.callers.peek().filter((caller) => caller.slug === slug)) {
    dismissals.set(manifest, { time: Date.now(), comebacks: dismissals.get(manifest)?.comebacks ?? 0 });
  }
}

function keepsComingBack({ manifest }: Caller): boolean {
  const last = dismissals.get(manifest);
  if (!last) return false;
  const barred = last.comebacks >= MOST_COMEBACKS;
  if (Date.now() - last.time >= (barred ? BARRED_FOR : AT_ONCE)) {
    dismissals.delete(manifest);
    return false;
  }
  last.comebacks++;
  return barred;
}

/** A bundle may cover the desktop only while the user is turned to it, or it could do so again and again. */
export function requireUserActivation(host: ServiceHost, caller: Caller, what: string): void {
  if (invited.delete(caller)) return;
  if (host.active.peek()?.slug === caller.slug && !keepsComingBack(caller)) return;
  throw new DeskshopError(
    'permission_denied',
    `${what} can be opened only after the user presses something in the widget, or runs one of its commands.`,
  );
}
