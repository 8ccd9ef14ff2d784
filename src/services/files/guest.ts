import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { FilesContract } from './contract.ts';

export function createFilesContext(guest: Guest): Pick<WidgetContext, 'files'> {
  const channel = guest.channel<FilesContract>('files');
  return {
    files: {
      read: (path) => channel.call('read', { path }),
      write: (path, text) => channel.call('write', { path, text }),
      remove: (path) => channel.call('remove', { path }),
      list: () => channel.call('list'),
    },
  };
}
