import type { PermissionTable } from '../permission-table.ts';

export default {
  events: { description: 'Exchange broadcasts with other widgets', icon: 'exchange' },
} satisfies PermissionTable;
