import { hasCode, type Manifest } from '../../bundle/bundle.ts';
import type { Permission } from '../../bundle/permissions.ts';
import { getCallPermission } from '../helpers/providers.ts';

/** What decides where a bundle can send data. */
export interface GrantedBundle {
  manifest: Manifest;
  grants: readonly Permission[];
  /** The ids of its cards whose data goes to other people. */
  sharedCardIds?: readonly string[];
}

/** A permission or a shared card through which a query could leave the browser, and the bundle that has it. */
export interface Exit {
  permission: Permission | `shared:${string}`;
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
  start: GrantedBundle,
  bundles: readonly GrantedBundle[],
  isWired: (fromSlug: string, toSlug: string) => boolean,
): Exit[] {
  const reached = new Set([start]);
  for (const from of reached) {
    for (const to of bundles) {
      if (to.manifest.slug === start.manifest.slug) continue;
      if (isWired(from.manifest.slug, to.manifest.slug) || canSend(from, to)) reached.add(to);
    }
  }
  return [...reached].flatMap(({ manifest, grants, sharedCardIds = [] }) =>
    [
      ...grants.filter((permission) => /^(network:|route:|connector:|page$|social-write$)/.test(permission)),
      ...sharedCardIds.map((id) => `shared:${id}` as const),
    ].map((permission) => ({ permission, holder: manifest })),
  );
}

/** A call carries data both ways: in its argument and in its reply. */
function canSend(from: GrantedBundle, to: GrantedBundle): boolean {
  return (
    SHARED_CHANNELS.some(([write, read]) => from.grants.includes(write) && to.grants.includes(read)) ||
    canCall(from, to) ||
    canCall(to, from)
  );
}

function canCall({ grants }: GrantedBundle, { manifest }: GrantedBundle): boolean {
  const names = hasCode(manifest) ? Object.keys(manifest.exposes) : [];
  return names.some((name) => grants.includes(getCallPermission(manifest.slug, name) ?? 'calls'));
}
