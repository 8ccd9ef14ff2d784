import { errorMessage } from '../../../common/errors.ts';
import { unwrapResult } from '../../../protocol/call-result.ts';
import { DEFINITION_FILE, type Definition } from '../../../protocol/connector-definition.ts';
import type { CallParams, CallResult, ConnectorEvent } from '../../../protocol/connectors.ts';
import type { Guest } from '../../../sandbox/guest/guest.ts';
import { readText } from '../../../sandbox/guest/scripts.ts';
import type { ConnectorsContract } from '../../../services/connectors/contract.ts';

/** How a view, inside its frame, reaches its connector. */
export interface ConnectorClient {
  definition: Definition;
  /**
   * Never rejects. The desktop asks before a destructive function, and the error's code is `consent_declined` if
   * the user says no. `forUser` marks a call that our own controls make, which may use what the user may.
   */
  call(name: string, params: CallParams, options?: { forUser: boolean }): Promise<CallResult>;
  /** Resolves to the `data` that the connector's `serveView` returns, or rejects with its error. */
  request<T>(method: string, params?: CallParams): Promise<T>;
  onEvent(listener: (event: ConnectorEvent) => void): () => void;
  /** Calls `listener` when events may have been lost, as after a time offline. Load everything again then. */
  onMissed(listener: () => void): () => void;
}

export async function createClient(guest: Guest): Promise<ConnectorClient> {
  const channel = guest.channel<ConnectorsContract>('connectors');
  return {
    definition: JSON.parse(await readText(guest, DEFINITION_FILE)),
    call: (name, params, options) =>
      channel.call('call', { name, params, ...options }).catch((error: unknown) => ({
        ok: false,
        error: { code: String(Object(error).code ?? 'not_available'), message: errorMessage(error) },
      })),
    async request<T>(method: string, params: CallParams = {}): Promise<T> {
      return unwrapResult(await channel.call('request', { method, params })) as T;
    },
    onEvent: (listener) => channel.on('event', listener),
    onMissed: (listener) => channel.on('missed', listener),
  };
}
