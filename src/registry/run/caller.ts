import type { Permission } from '../../bundle/permissions.ts';
import { DeskshopError } from '../../common/errors.ts';
import { describePermission } from '../../services/permissions.ts';
import type { Caller, ServiceHost, ViewTarget } from '../../services/types.ts';
import type { Program } from './runtime-context.ts';

/** A session as services see it. Grants are looked up at each call, so a revoked one ends at once. */
export function createCaller(
  host: ServiceHost,
  { manifest, record }: Program,
  target: ViewTarget,
  connection: Pick<Caller, 'signal' | 'mounted' | 'channel'>,
  onDenied: (permission: Permission) => void,
): Caller {
  const has = (permission: Permission): boolean =>
    // A script of the page could do all of this by itself.
    !record ||
    host.runnable
      .peek()
      .some((now) => now.manifest.slug === manifest.slug && now.grants.includes(permission));
  return {
    ...target,
    ...connection,
    manifest,
    has,
    require(permission) {
      if (has(permission)) return;
      onDenied(permission);
      throw new DeskshopError(
        'permission_denied',
        `"${permission}" is not allowed: ${describePermission(permission)}.`,
      );
    },
  };
}
