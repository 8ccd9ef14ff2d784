import type { JSX } from 'preact';
import type { Permission } from '../bundle/permissions.ts';
import { Icon, type IconName } from '../ui/icon.tsx';

const ICONS: Partial<Record<Permission, IconName>> = {
  clipboard: 'copy',
  links: 'external',
  notifications: 'bell',
  events: 'exchange',
  calls: 'exchange',
  files: 'archive',
  queue: 'archive',
  desktop: 'settings',
  usage: 'clock',
  'usage-live': 'clock',
  'usage-goals': 'clock',
  focus: 'clock',
  todos: 'list',
  'todos-write': 'list',
  installed: 'widgets',
};

/** Origins and routes have a globe, and a permission with no icon of its own has a shield. */
export function PermissionIcon({ grant: permission }: { grant: Permission }): JSX.Element {
  return <Icon name={permission.includes(':') ? 'globe' : (ICONS[permission] ?? 'shield')} size={17} />;
}
