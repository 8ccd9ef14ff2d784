import type { JSX } from 'preact';
import type { Grant } from '../bundle/permissions.ts';
import { Icon, type IconName } from '../ui/icon.tsx';

const ICONS: Partial<Record<Grant, IconName>> = {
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
export function GrantIcon({ grant }: { grant: Grant }): JSX.Element {
  return <Icon name={grant.includes(':') ? 'globe' : (ICONS[grant] ?? 'shield')} size={17} />;
}
