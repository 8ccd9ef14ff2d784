import type { PermissionTable } from '../permission-table.ts';

export default {
  focus: { description: 'Read your focus sessions', icon: 'clock' },
} satisfies PermissionTable;
