import type { PermissionTable } from '../permission-table.ts';

export default {
  focus: { description: 'See when you used your focus timer', icon: 'clock' },
} satisfies PermissionTable;
