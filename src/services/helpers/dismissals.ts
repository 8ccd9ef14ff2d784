import type { ServiceHost } from '../types.ts';

/** The last dismissal, by manifest. A frame can focus itself, so being active does not prove a user action. */
export const dismissals = new WeakMap<object, { time: number; reopenCount: number }>();

/** Records that the user closed a bundle's view. */
export function recordDismissal(host: ServiceHost, slug: string): void {
  for (const { manifest } of host.callers.peek().filter((caller) => caller.slug === slug)) {
    dismissals.set(manifest, { time: Date.now(), reopenCount: dismissals.get(manifest)?.reopenCount ?? 0 });
  }
}
