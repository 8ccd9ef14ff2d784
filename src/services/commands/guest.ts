import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { CommandsContract } from './contract.ts';

export function createCommandsContext(guest: Guest): Pick<WidgetContext, 'onCommand'> {
  const channel = guest.channel<CommandsContract>('commands');
  return { onCommand: channel.handle };
}
