import type { Role } from '../../protocol/accounts.ts';

export const ROLE_LABELS: Record<Role, string> = { owner: 'Owner', admin: 'Administrator', member: 'Member' };

/** The roles that an administrator can give. */
export const ROLE_OPTIONS = [
  { value: 'member', label: ROLE_LABELS.member, detail: 'Has a desktop of their own.' },
  { value: 'admin', label: ROLE_LABELS.admin, detail: 'Can also invite, add and remove people.' },
] as const;

export function isAdministrator(role: Role | undefined): boolean {
  return role === 'owner' || role === 'admin';
}
