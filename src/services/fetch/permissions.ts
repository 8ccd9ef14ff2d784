import type { PermissionTable } from '../permission-table.ts';

export default {
  'server-fetch': { description: 'Send its requests through your Deskshop server', icon: 'globe' },
  'site-icons': { description: 'Have your Deskshop server fetch the icons of sites', icon: 'globe' },
} satisfies PermissionTable;
