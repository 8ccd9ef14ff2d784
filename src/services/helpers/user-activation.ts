import { DeskshopError } from '../../common/errors.ts';
import type { Caller, ServiceHost } from '../types.ts';
import { dismissals } from './dismissals.ts';

/** A view that opens this soon after the user closed one was probably not opened by the user. */
const QUICK_REOPEN_MS = 1000;
const MAX_QUICK_REOPENS = 3;
const BLOCK_DURATION_MS = 15_000;

/** A widget may have to fetch something between the press and its call. */
const PRESS_LIFETIME_MS = 30_000;

const activatedCallers = new WeakSet<Caller>();

/** Lets a frame open one view during `work`, which the user started from outside the frame. */
export async function withUserActivation<T>(caller: Caller, work: () => Promise<T>): Promise<T> {
  activatedCallers.add(caller);
  try {
    return await work();
  } finally {
    activatedCallers.delete(caller);
  }
}

function checkReopenLimit({ manifest }: Caller): boolean {
  const last = dismissals.get(manifest);
  if (!last) return false;
  const isBlocked = last.reopenCount >= MAX_QUICK_REOPENS;
  if (Date.now() - last.time >= (isBlocked ? BLOCK_DURATION_MS : QUICK_REOPEN_MS)) {
    dismissals.delete(manifest);
    return false;
  }
  last.reopenCount++;
  return isBlocked;
}

/**
 * Throws unless the bundle's frame is the active one, and the user has just used it. Otherwise a bundle could
 * cover the desktop again and again.
 */
export function requireUserActivation(
  host: ServiceHost,
  caller: Caller,
  subject: string,
  verb = 'opened',
): void {
  if (activatedCallers.delete(caller)) return;
  const active = host.active.peek();
  const inputAt = active?.slug === caller.slug ? active.activity.inputAt : 0;
  if (inputAt > 0 && performance.now() - inputAt < PRESS_LIFETIME_MS && !checkReopenLimit(caller)) return;
  throw new DeskshopError(
    'permission_denied',
    `${subject} can be ${verb} only after the user presses something in the widget, or runs one of its commands.`,
  );
}
