import type { Guest } from '../../sandbox/guest/guest.ts';

/** Runs in the frame of a bundle that has the `server-fetch` permission, before the bundle's format adds its own. */
export default function routeFetch(guest: Guest): void {
  globalThis.fetch = guest.ctx.fetch;
}
