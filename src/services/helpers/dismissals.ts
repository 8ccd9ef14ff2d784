import type { ServiceHost } from '../types.ts';

/** The last dismissal, by manifest. One press counts for a while, in which a frame must not keep reopening its view. */
export const dismissals = new WeakMap<object, { time: number; reopenCount: number }>();

/** Records that the user closed a bundle's view. */
export function recordDismissal(host: ServiceHost, slug: string): void {
  for (const { manifest } of host.callers.peek().filter((caller) => caller.slug === slug)) {
    dismissals.set(manifest, { time: Date.now(), reopenCount: dismissals.get(manifest)?.reopenCount ?? 0 });
  }
}
