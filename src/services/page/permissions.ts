import type { PermissionTable } from '../permission-table.ts';

export default {
  installed: { description: 'See which widgets you have installed', icon: 'widgets' },
  profile: { description: 'Read your display name' },
  conversations: { description: 'Read your conversations, where this site shares them' },
  projects: { description: 'Read your projects, where this site shares them' },
  models: { description: 'Read the list of AI models, where this site shares one' },
} satisfies PermissionTable;
