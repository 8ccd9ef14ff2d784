import { hasCode, type Manifest } from '../../bundle/bundle.ts';
import type { Permission } from '../../bundle/permissions.ts';
import { getCallPermission } from '../helpers/providers.ts';

/** What decides where a bundle can send data. */
export interface Party {
  manifest: Manifest;
  grants: readonly Permission[];
}

/** A permission with which a query could leave the browser, and the bundle that holds it. */
export interface Exit {
  permission: Permission;
  holder: Manifest;
}

/** Pairs of permissions: a bundle with the first can write what a bundle with the second can read. */
const SHARED_CHANNELS: [Permission, Permission][] = [
  ['events', 'events'],
  ['documents', 'documents'],
  ['todos-write', 'todos'],
  ['usage-goals', 'usage-goals'],
];

/**
 * Returns the ways out of the browser for what `start` knows: its own, and then those of every bundle that it
 * can pass data to, directly or through others.
 */
export function findExits(
  start: Party,
  parties: readonly Party[],
  isWired: (fromSlug: string, toSlug: string) => boolean,
): Exit[] {
  const reached = new Set([start]);
  for (const from of reached) {
    for (const to of parties) {
      if (to.manifest.slug === start.manifest.slug) continue;
      if (isWired(from.manifest.slug, to.manifest.slug) || canSend(from, to)) reached.add(to);
    }
  }
  return [...reached].flatMap(({ manifest, grants }) =>
    grants
      .filter((permission) => /^(network:|route:|connector:|page$|social-write$)/.test(permission))
      .map((permission) => ({ permission, holder: manifest })),
  );
}

/** A call carries data both ways: in its argument and in its reply. */
function canSend(from: Party, to: Party): boolean {
  return (
    SHARED_CHANNELS.some(([write, read]) => from.grants.includes(write) && to.grants.includes(read)) ||
    canCall(from, to) ||
    canCall(to, from)
  );
}

function canCall({ grants }: Party, { manifest }: Party): boolean {
  const names = hasCode(manifest) ? Object.keys(manifest.exposes) : [];
  return names.some((name) => grants.includes(getCallPermission(manifest.slug, name) ?? 'calls'));
}
