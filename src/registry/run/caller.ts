import { DeskshopError } from '../../bundle/errors.ts';
import { describeGrant, type Grant } from '../../bundle/permissions.ts';
import type { Caller, Host, Target } from '../../services/service.ts';
import type { Program } from './stage.ts';

/** A session as services see it. Grants are looked up at each call, so a revoked one ends at once. */
export function createCaller(
  host: Host,
  { manifest, entry }: Program,
  target: Target,
  line: Pick<Caller, 'signal' | 'mounted' | 'send' | 'ask'>,
  onDenied: (grant: Grant) => void,
): Caller {
  const has = (grant: Grant): boolean =>
    // A script of the page could do all of this by itself.
    !entry ||
    host.entries.peek().some((now) => now.manifest.slug === manifest.slug && now.grants.includes(grant));
  return {
    ...target,
    ...line,
    manifest,
    has,
    require(grant) {
      if (has(grant)) return;
      onDenied(grant);
      throw new DeskshopError('permission_denied', `"${grant}" is not allowed: ${describeGrant(grant)}.`);
    },
  };
}
