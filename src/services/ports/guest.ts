import type { Guest } from '../../sandbox/guest/guest.ts';
import type { WidgetContext } from '../../sdk/context.ts';
import type { Cause, PortsContract } from './contract.ts';

export function createPortsContext(guest: Guest): Pick<WidgetContext, 'ports'> {
  const channel = guest.channel<PortsContract>('ports');
  /** The cause of the event whose listener is running. */
  let currentCause: Cause | undefined;
  function runWithCause(cause: Cause, run: () => void): void {
    currentCause = cause;
    try {
      run();
    } finally {
      currentCause = undefined;
    }
  }

  return {
    ports: {
      emit: (output, value) => channel.notify('emit', { output, value, cause: currentCause }),
      on: (inputId, listener) =>
        channel.on('input', ({ input, value, from, cause }) => {
          if (inputId === '*' || inputId === input) runWithCause(cause, () => listener(value, input, from));
        }),
      onWire(listener) {
        channel.notify('watch');
        return channel.on('wire', ({ output, cause }) => runWithCause(cause, () => listener(output)));
      },
    },
  };
}
