import type { Need, Permission } from '../../bundle/permissions.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Caller, ServiceHost, ViewTarget } from '../../services/types.ts';
import type { Program } from './runtime-context.ts';

/**
 * Returns a session as services see it. Permissions are looked up on each call, so taking one away has
 * immediate effect.
 */
export function createCaller(
  host: ServiceHost,
  { manifest, record }: Program,
  target: ViewTarget,
  connection: Pick<Caller, 'signal' | 'mounted' | 'channel' | 'activity'>,
  onDenied: (need: Need) => void,
): Caller {
  const has = (permission: Permission): boolean =>
    // A script of the page could do all of this by itself.
    !record ||
    host.runnable
      .peek()
      .some((current) => current.manifest.slug === manifest.slug && current.grants.includes(permission));
  const listeners = new Set<(need: Need) => void>();
  function offer(need: Need): void {
    onDenied(need);
    for (const listener of listeners) listener(need);
  }
  return {
    ...target,
    ...connection,
    manifest,
    startGrants: record?.grants ?? ['page'],
    has,
    offer,
    onOffer(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    require(permission) {
      if (has(permission)) return;
      offer(permission);
      throw new DeskshopError(
        'permission_denied',
        `The "${permission}" permission is not granted. The user can allow it on the card or in the Shop.`,
      );
    },
  };
}
