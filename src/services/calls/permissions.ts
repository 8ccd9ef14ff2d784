import type { PermissionTable } from '../permission-table.ts';

export default {
  calls: { description: 'Ask your other widgets for information, or to do things', icon: 'exchange' },
} satisfies PermissionTable;
