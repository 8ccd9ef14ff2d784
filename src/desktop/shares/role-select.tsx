import type { JSX } from 'preact';
import type { MemberRole, ShareRole } from '../../protocol/shares.ts';
import { ROLE_LABELS } from './labels.ts';

interface RoleSelectProps {
  label: string;
  role: ShareRole;
  onChange(role: MemberRole): unknown;
}

export function RoleSelect({ label, role, onChange }: RoleSelectProps): JSX.Element {
  return (
    <select
      class="ds-field ds-share-role"
      aria-label={label}
      value={role}
      onChange={(event) => onChange(event.currentTarget.value as MemberRole)}
    >
      <option value="edit">{ROLE_LABELS.edit}</option>
      <option value="read">{ROLE_LABELS.read}</option>
    </select>
  );
}
