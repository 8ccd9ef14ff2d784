import type { ServerContext } from '../context.ts';
import { oncePerServer } from '../once-per-server.ts';
import { assertOriginAllowed } from './allowed-origins.ts';
import type { OutboundReply, SendOptions } from './client.ts';
import type { OutboundRequest } from './redirects.ts';

/** The client loads on first use. */
const getSend = oncePerServer(async (context) => (await import('./client.ts')).createOutboundClient(context));

/** Sends a request to a public address, or to a private one that an administrator has allowed. */
export async function sendOutbound(
  context: ServerContext,
  request: OutboundRequest,
  options: Omit<SendOptions, 'assertPrivateAllowed'>,
): Promise<OutboundReply> {
  const send = await getSend(context);
  options.signal?.throwIfAborted();
  return send(request, {
    ...options,
    assertPrivateAllowed: (origin) => assertOriginAllowed(context, origin),
  });
}
