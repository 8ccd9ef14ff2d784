import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';

export const SECRET = 'a shared secret for the stand-in';

// biome-ignore lint/suspicious/noExplicitAny: a test reads whatever was sent
export type Sent = any;

interface Answer {
  status?: number;
  data?: unknown;
  error?: string;
  continuations?: unknown[];
}

/** It gets the message's own part. If it returns nothing, it answers through `response`, or never. */
export type Handler = (part: Sent, response: ServerResponse) => Answer | undefined;

/**
 * Starts an extension that refuses anything but signed, gzipped messages. `handlers` are named after an action, an
 * event or a kind of message. Like Python's framework, it calls every reply retriable.
 */
export async function startStandIn(schema: object, handlers: Record<string, Handler> = {}) {
  const received: { name: string; key: string; version: number; part: Sent }[] = [];
  const standIn = { schema, handlers };
  const server = createServer(async (request, response) => {
    const send = ({ status, ...body }: Answer): void => {
      response.writeHead(status ?? (body.error ? 400 : 200), { 'content-type': 'text/html' });
      response.end(JSON.stringify({ version: 20221218, data: {}, retriable: true, ...body }));
    };
    if (request.headers['content-encoding'] !== 'gzip') return send({ error: 'not gzipped' });
    const json = gunzipSync(await buffer(request));
    if (request.headers['lc-ext-sig'] !== createHmac('sha256', SECRET).update(json).digest('hex'))
      return send({ status: 401, error: 'invalid signature' });
    const { version, idempotency_key: key, ...rest } = JSON.parse(json.toString());
    const [kind, part] = Object.entries(rest)[0] as [string, Sent];
    const name = part.action ?? part.event_name ?? kind;
    received.push({ name, key, version, part });
    const fallback: Handler = () => ({
      data: kind === 'schema_request' ? standIn.schema : (part.data ?? {}),
    });
    const answer = (handlers[name] ?? fallback)(part, response);
    if (answer) send(answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(standIn, {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    received,
    list: (name: string) => received.filter((each) => each.name === name),
    close(): void {
      server.close();
      server.closeAllConnections();
    },
  });
}
