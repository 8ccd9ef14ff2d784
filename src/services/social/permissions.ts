import type { PermissionTable } from '../permission-table.ts';

export default {
  'social-read': {
    description:
      'See the people, posts and chat rooms on your server, and your notifications. It can show you as online',
    icon: 'globe',
  },
  'social-write': {
    description: 'Post, chat, react, delete, follow, block and edit your profile on your server, as you',
    icon: 'upload',
  },
  'social-messages': {
    description: 'Read your direct messages. It can show you as online',
    icon: 'shield',
  },
} satisfies PermissionTable;
