import type { PermissionTable } from '../permission-table.ts';

export default {
  calls: { description: 'Call functions that other widgets offer', icon: 'exchange' },
} satisfies PermissionTable;
