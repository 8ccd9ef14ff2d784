import type { PermissionTable } from '../permission-table.ts';

export default {
  queue: { description: 'Keep a queue of jobs in its own storage', icon: 'archive' },
} satisfies PermissionTable;
