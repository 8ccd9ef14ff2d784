import type { PermissionTable } from '../permission-table.ts';

export default {
  notifications: { description: 'Send you notifications', icon: 'bell' },
} satisfies PermissionTable;
