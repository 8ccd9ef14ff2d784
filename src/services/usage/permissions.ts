import type { PermissionTable } from '../permission-table.ts';

export default {
  usage: {
    description: 'Record and read the time that you spend in this desktop’s apps and widgets',
    icon: 'clock',
  },
  'usage-live': { description: 'See which of this desktop’s apps or widgets you are using', icon: 'clock' },
  'usage-goals': {
    description: 'Read your screen time goals, and record your progress on them',
    icon: 'clock',
  },
} satisfies PermissionTable;
