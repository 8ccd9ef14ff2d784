import type { JSONRPCMessage, Transport } from '@modelcontextprotocol/client';
import type { DeskshopError } from '../../../common/errors.ts';
import { type Program, type ProgramOptions, startProgram } from '../program.ts';

export interface ExplainedTransport extends Transport {
  /** Why the program or the connection has ended, once it has. */
  exitReason?: DeskshopError;
}

/** MCP over stdio. The SDK's own transport would not limit a message's size, or end what the program has started. */
export function createProgramTransport(
  options: Omit<ProgramOptions, 'onMessage' | 'onExit'>,
): ExplainedTransport {
  let program: Program | undefined;
  const transport: ExplainedTransport = {
    async start() {
      program = startProgram({
        ...options,
        onMessage(message) {
          if (message.jsonrpc === '2.0') transport.onmessage?.(message as JSONRPCMessage);
          else options.onLog(JSON.stringify(message));
        },
        onExit(reason) {
          transport.exitReason = reason;
          transport.onclose?.();
        },
      });
    },
    send: async (message) => program?.send(message),
    close: async () => program?.stop(),
  };
  return transport;
}
