import type { Grant } from '../bundle/permissions.ts';
import type { Entry } from '../store/records.ts';
import { isSound, VERSION } from '../store/versions.ts';

/** Where one user's entry differs from the site's. It is kept in that user's browser. */
interface Choices {
  v: number;
  /** Page access and a revocation hold for this revision alone. */
  revision: string;
  allowed: Grant[];
  refused: Grant[];
  revoked?: string;
}

/** An entry as the site keeps it. Nobody gives page access on behalf of others. */
export function forSite(entry: Entry): Entry {
  const grants = entry.grants.filter((grant) => grant !== 'page');
  return { ...entry, grants, ...(entry.previous && { previous: forSite(entry.previous) }) };
}

/** The site's entry as one user has it. Only those who install can try an update or roll it back. */
export function forUser(site: Entry, choices: unknown, canInstall: boolean): Entry {
  const { onTrial: _onTrial, previous: _previous, ...settled } = forSite(site);
  const entry = canInstall ? forSite(site) : settled;
  if (!isSound<Choices>(choices, ({ allowed, refused }) => [allowed, refused].every(Array.isArray)))
    return entry;
  const current = choices.revision === site.revision;
  const grants = new Set([
    ...entry.grants,
    ...choices.allowed.filter((grant) => current || grant !== 'page'),
  ]);
  return {
    ...entry,
    grants: [...grants].filter((grant) => !choices.refused.includes(grant)),
    ...(current && choices.revoked && { revoked: choices.revoked }),
  };
}

export function choicesOf(own: Entry, site: Entry): Choices {
  return {
    v: VERSION,
    revision: own.revision,
    allowed: own.grants.filter((grant) => !site.grants.includes(grant)),
    refused: site.grants.filter((grant) => !own.grants.includes(grant)),
    revoked: site.revoked ? undefined : own.revoked,
  };
}
