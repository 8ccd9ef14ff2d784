import type { JSX } from 'preact';
import type { Permission } from '../bundle/permissions.ts';
import { getPermissionDetails } from '../services/permissions.ts';
import { Icon } from '../ui/icon.tsx';

export function PermissionIcon({ permission }: { permission: Permission }): JSX.Element {
  return <Icon name={getPermissionDetails(permission).icon ?? 'shield'} size={17} />;
}
