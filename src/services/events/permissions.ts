import type { PermissionTable } from '../permission-table.ts';

export default {
  events: { description: 'Share news with your other widgets, and hear theirs', icon: 'exchange' },
} satisfies PermissionTable;
