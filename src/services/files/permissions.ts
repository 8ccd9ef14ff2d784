import type { PermissionTable } from '../permission-table.ts';

export default {
  files: { description: 'Save its own files in this browser', icon: 'archive' },
} satisfies PermissionTable;
