import {
  SSEClientTransport,
  StreamableHTTPClientTransport,
  type Transport,
} from '@modelcontextprotocol/client';
import { DeskshopError } from '../../../common/errors.ts';
import { isTooDeep } from '../../nesting.ts';
import type { ConnectorHost } from '../connector.ts';
import type { ExplainedTransport } from './program-transport.ts';

const END_SESSION_TIMEOUT_MS = 2000;
/** The SDK answers each of the server's own requests with a request, and sets no limit. */
const MAX_OPEN_REQUESTS = 100;

interface HttpTransportOptions {
  url: string;
  token?: string;
  usesSse: boolean;
  fetch: ConnectorHost['fetch'];
}

function abandon(transport: ExplainedTransport, reason: DeskshopError): void {
  if (transport.exitReason) return;
  transport.exitReason = reason;
  transport.close().catch(() => {});
}

/** The SDK's class catches nothing that a handler throws, so a stack overflow there would end the process. */
class CheckedSseTransport extends SSEClientTransport {
  override start(): Promise<void> {
    const deliver = this.onmessage;
    this.onmessage = (message) => {
      if (!isTooDeep(message)) deliver?.(message);
      else
        abandon(
          this,
          new DeskshopError('invalid_reply', 'The MCP server sent a message that is nested too deeply.'),
        );
    };
    return super.start();
  }
}

export function createHttpTransport({
  url,
  token,
  usesSse,
  fetch,
}: HttpTransportOptions): ExplainedTransport {
  let openRequests = 0;
  const limitedFetch: typeof fetch = async (target, init) => {
    if (openRequests >= MAX_OPEN_REQUESTS)
      abandon(transport, new DeskshopError('flooded', 'The MCP server sent too many requests at once.'));
    if (transport.exitReason) throw transport.exitReason;
    openRequests++;
    return fetch(target, init).finally(() => openRequests--);
  };
  const headers: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
  const options = { fetch: limitedFetch, requestInit: { headers } };
  const HttpTransport = usesSse ? CheckedSseTransport : StreamableHTTPClientTransport;
  const transport: ExplainedTransport = new HttpTransport(new URL(url), options);
  return transport;
}

/** Ends the session on the server too, if it has one. */
export async function closeTransport(transport: Transport): Promise<void> {
  if (transport instanceof StreamableHTTPClientTransport && transport.sessionId) {
    const timeout = new Promise((resolve) => setTimeout(resolve, END_SESSION_TIMEOUT_MS).unref());
    await Promise.race([transport.terminateSession().catch(() => {}), timeout]);
  }
  await transport.close().catch(() => {});
}
