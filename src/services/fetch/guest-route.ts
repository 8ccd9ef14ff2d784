import type { Guest } from '../../sandbox/guest/guest.ts';

/** Runs in the frame of a bundle that has the `server-fetch` permission, before the bundle's format adds its own. */
export default function routeFetch(guest: Guest): void {
  globalThis.fetch = async (input, init) => {
    const response = await guest.ctx.fetch(input, init);
    // Code that knows nothing of this header would show old data as current.
    const staleReason = response.headers.get('Deskshop-Stale');
    if (staleReason) throw new TypeError(staleReason);
    return response;
  };
}
