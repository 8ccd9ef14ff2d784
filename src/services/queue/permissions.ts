import type { PermissionTable } from '../permission-table.ts';

export default {
  queue: { description: 'Keep its own list of things to do later', icon: 'archive' },
} satisfies PermissionTable;
