import type { NamedPermission } from '../../bundle/permissions.ts';

/** Deskshop's permission for each of TimeLens's. */
export const PERMISSION_MAP = {
  'screen-time:read': 'usage',
  'active-window:subscribe': 'usage-live',
  'goals:read': 'usage-goals',
  'focus:read': 'focus',
  'todo:read': 'todos',
  'todo:write': 'todos-write',
  'widgets:read': 'installed',
} as const satisfies Record<string, NamedPermission>;

export type TimeLensPermission = keyof typeof PERMISSION_MAP;
