import type { PermissionTable } from '../permission-table.ts';

export default {
  files: { description: 'Keep files in its own storage', icon: 'archive' },
} satisfies PermissionTable;
