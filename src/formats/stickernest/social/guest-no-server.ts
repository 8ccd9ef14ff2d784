import { createNoServerError } from '../../../services/social/no-server-error.ts';
import type { SocialGuest } from './adapter.ts';
import { createFailureReporter } from './failures.ts';

/** The social adapter of the builds that never have a server. */
export default function addSocialAdapter(guest: SocialGuest): void {
  const fail = createFailureReporter(guest);
  guest.createSocialAdapter = () => ({
    open: () => fail(createNoServerError()),
    request: () => Promise.reject(createNoServerError()),
  });
}
