import { DeskshopError } from '../bundle/errors.ts';
import type { Caller, Host } from './service.ts';

const invited = new WeakSet<Caller>();

/** Lets a frame open one view during `work`, which the user asked of it from outside. */
export async function whileInvited<T>(caller: Caller, work: () => Promise<T>): Promise<T> {
  invited.add(caller);
  try {
    return await work();
  } finally {
    invited.delete(caller);
  }
}

/** A bundle may cover the desktop only while the user is turned to it, or it could do so again and again. */
export function requireAttention(host: Host, caller: Caller, what: string): void {
  if (host.active.peek()?.slug === caller.slug || invited.delete(caller)) return;
  throw new DeskshopError(
    'permission_denied',
    `${what} can be opened only after the user presses something in the widget, or runs one of its commands.`,
  );
}
