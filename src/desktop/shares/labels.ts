import type { Share, ShareRole } from '../../protocol/shares.ts';
import type { Person } from '../../protocol/social.ts';

export const PEOPLE_PATH =
  'M9 4.5a3.5 3.5 0 1 0 .01 0M2.5 20c.5-3.5 3-5.5 6.5-5.5s6 2 6.5 5.5M16 4.7a3.5 3.5 0 0 1 0 6.6m2.2 3.7c1.8.8 3 2.5 3.3 5';

export const ROLE_LABELS: Record<ShareRole, string> = { owner: 'Owner', edit: 'Can edit', read: 'Can view' };

/** Anyone can choose any display name, so the account's name goes with one that differs. */
export function formatPerson({ name, displayName }: Person): string {
  return displayName === name ? name : `${displayName} (@${name})`;
}

export function describeShare({ role, owner, members, cardId }: Share): string {
  if (role === 'owner')
    return `Shared with ${new Intl.ListFormat('en').format(members.map(({ person }) => person.displayName))}`;
  const access = role === 'edit' ? 'edit' : 'view';
  return cardId === null
    ? `${owner.displayName} invites you to ${access} it`
    : `Shared by ${owner.displayName}. You can ${access} it.`;
}
