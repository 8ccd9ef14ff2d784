import type { Permission } from '../../bundle/permissions.ts';
import { RECORD_TYPES } from '../../store/record-types.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { isValidRecord } from '../../store/versions.ts';

/**
 * How one user's installed record differs from the site's. It is stored in that user's browser, under
 * `choices/`.
 */
interface UserOverrides {
  v: number;
  /** Page access and a revocation apply only to this revision. */
  revision: string;
  /** The permissions that this user granted beyond the site's. */
  allowed: Permission[];
  /** The site's permissions that this user switched off. */
  refused: Permission[];
  revoked?: string;
}

/** Returns the record to store on the site. It has no page access, which nobody may grant for other users. */
export function toSiteRecord({ needsReview: _needsReview, ...record }: InstalledRecord): InstalledRecord {
  const grants = record.grants.filter((permission) => permission !== 'page');
  return { ...record, grants, ...(record.previous && { previous: toSiteRecord(record.previous) }) };
}

/**
 * Applies one user's overrides to the site's record. Only users who can install get an update's trial and its
 * rollback.
 */
export function toUserRecord(
  site: InstalledRecord,
  overrides: unknown,
  canInstall: boolean,
): InstalledRecord {
  const { onTrial: _onTrial, previous: _previous, ...withoutTrial } = toSiteRecord(site);
  const base = canInstall ? toSiteRecord(site) : withoutTrial;
  if (!isUserOverrides(overrides)) return base;
  const isSameRevision = overrides.revision === site.revision;
  const grants = new Set([
    ...base.grants,
    ...overrides.allowed.filter((permission) => isSameRevision || permission !== 'page'),
  ]);
  return {
    ...base,
    grants: [...grants].filter((permission) => !overrides.refused.includes(permission)),
    ...(isSameRevision && overrides.revoked && { revoked: overrides.revoked }),
  };
}

/** Returns the overrides without the permissions that the user allowed another revision than `site`. */
export function keepRefusals(overrides: unknown, site: InstalledRecord): unknown {
  const allowsOtherCode =
    isUserOverrides(overrides) && overrides.revision !== site.revision && overrides.allowed.length > 0;
  return allowsOtherCode ? { ...overrides, allowed: [] } : overrides;
}

function isUserOverrides(value: unknown): value is UserOverrides {
  return isValidRecord<UserOverrides>(RECORD_TYPES.choices, value, ({ allowed, refused }) =>
    [allowed, refused].every(Array.isArray),
  );
}

export function diffOverrides(user: InstalledRecord, site: InstalledRecord): UserOverrides {
  return {
    v: RECORD_TYPES.choices.version,
    revision: user.revision,
    allowed: user.grants.filter((permission) => !site.grants.includes(permission)),
    refused: site.grants.filter((permission) => !user.grants.includes(permission)),
    revoked: site.revoked ? undefined : user.revoked,
  };
}
