import type { Permission } from '../../bundle/permissions.ts';
import type { InstalledRecord } from '../../store/types.ts';
import { isValidRecord, VERSION } from '../../store/versions.ts';

/** Where one user's entry differs from the site's. It is kept in that user's browser. */
interface Choices {
  v: number;
  /** Page access and a revocation hold for this revision alone. */
  revision: string;
  allowed: Permission[];
  refused: Permission[];
  revoked?: string;
}

/** An entry as the site keeps it. Nobody gives page access on behalf of others. */
export function forSite(record: InstalledRecord): InstalledRecord {
  const grants = record.grants.filter((permission) => permission !== 'page');
  return { ...record, grants, ...(record.previous && { previous: forSite(record.previous) }) };
}

/** The site's entry as one user has it. Only those who install can try an update or roll it back. */
export function forUser(site: InstalledRecord, choices: unknown, canInstall: boolean): InstalledRecord {
  const { onTrial: _onTrial, previous: _previous, ...settled } = forSite(site);
  const entry = canInstall ? forSite(site) : settled;
  if (!isValidRecord<Choices>(choices, ({ allowed, refused }) => [allowed, refused].every(Array.isArray)))
    return entry;
  const current = choices.revision === site.revision;
  const grants = new Set([
    ...entry.grants,
    ...choices.allowed.filter((permission) => current || permission !== 'page'),
  ]);
  return {
    ...entry,
    grants: [...grants].filter((permission) => !choices.refused.includes(permission)),
    ...(current && choices.revoked && { revoked: choices.revoked }),
  };
}

export function choicesOf(own: InstalledRecord, site: InstalledRecord): Choices {
  return {
    v: VERSION,
    revision: own.revision,
    allowed: own.grants.filter((permission) => !site.grants.includes(permission)),
    refused: site.grants.filter((permission) => !own.grants.includes(permission)),
    revoked: site.revoked ? undefined : own.revoked,
  };
}
