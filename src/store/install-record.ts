import type { Permission } from '../bundle/permissions.ts';
import type { InstalledRecord } from './types.ts';

/**
 * What the user has installed and allowed, wherever they are. The rest of an installed record describes the copy
 * in this browser: its files, its trial and roll-back, and page access.
 */
export interface Install extends Pick<InstalledRecord, 'source' | 'catalog' | 'publisher' | 'hash'> {
  version: string;
  /** Each permission is a key of its own, so that granting one and removing another do not conflict. */
  grants: Partial<Record<Permission, true>>;
}

export type LocalInstall = Omit<InstalledRecord, Exclude<keyof Install, 'grants'>>;

export function splitInstall(record: InstalledRecord): [Install, LocalInstall] {
  const { source, catalog, publisher, hash, grants, ...local } = record;
  const shared = grants.filter((permission) => permission !== 'page');
  const granted = Object.fromEntries(shared.map((permission) => [permission, true as const]));
  return [
    { source, catalog, publisher, hash, version: record.manifest.version, grants: granted },
    { ...local, grants: grants.filter((permission) => permission === 'page') },
  ];
}

export function joinInstall(
  { version: _version, grants, ...install }: Install,
  local: LocalInstall,
): InstalledRecord {
  return { ...local, ...install, grants: [...(Object.keys(grants) as Permission[]), ...local.grants] };
}
