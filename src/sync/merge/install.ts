import { compareVersions } from '../../catalog/versions.ts';
import type { Install } from '../../store/install-record.ts';
import { mergeFields } from './record.ts';

/** The code is taken whole from one side. Permissions merge one by one, but only between the same code. */
export function mergeInstalls(
  base?: Install,
  local?: Install,
  remote?: Install,
  isBaseLost = false,
): Install | undefined {
  if (!local || !remote) {
    const kept = local ?? remote;
    return kept?.hash === base?.hash ? undefined : kept;
  }
  if (local.hash === remote.hash) {
    if (!base) return isBaseLost ? local : remote;
    const grants = mergeFields({ base: base.grants, local: local.grants, remote: remote.grants }, 'remote');
    return { ...remote, grants: JSON.parse(JSON.stringify(grants)) };
  }
  const isSamePublisher = local.publisher === remote.publisher && local.catalog === remote.catalog;
  const isLocalNewer =
    !!local.catalog && isSamePublisher && compareVersions(local.version, remote.version) > 0;
  const keepsLocal =
    remote.hash === base?.hash || (local.hash !== base?.hash && (isLocalNewer || isBaseLost));
  const [winner, loser] = keepsLocal ? [local, remote] : [remote, local];
  // A permission that was taken away on one device does not come back with the other's update.
  const isRevoked = (name: string): boolean => !!base && name in base.grants && !(name in loser.grants);
  return {
    ...winner,
    grants: Object.fromEntries(Object.entries(winner.grants).filter(([name]) => !isRevoked(name))),
  };
}
