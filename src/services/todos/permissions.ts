import type { PermissionTable } from '../permission-table.ts';

export default {
  todos: { description: 'Read your to-dos', icon: 'list' },
  'todos-write': { description: 'Add, tick and delete your to-dos', icon: 'list' },
} satisfies PermissionTable;
