import type { PermissionTable } from '../permission-table.ts';

export default {
  desktop: {
    description: 'Change your wallpaper, icons and cursor, and open apps and widgets',
    icon: 'settings',
  },
} satisfies PermissionTable;
