import { once } from 'node:events';
import {
  createServer,
  IncomingMessage,
  type RequestListener,
  type Server,
  type ServerOptions,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { createAdaptorServer, type HttpBindings } from '@hono/node-server';
import type { Hono } from 'hono';
import { WebSocketServer } from 'ws';
import { API_PATH } from '../../protocol/limits.ts';
import type { ServerContext } from '../context.ts';
import { createRequestRecorder, getCounters } from '../metrics/counters.ts';
import { createRequestQueue } from './request-queue.ts';
import { CLOSE_CODES } from './sockets.ts';

/** How long a shutdown waits for the requests that are under way. */
const SHUTDOWN_TIMEOUT_MS = 3000;

/** The connections that may wait to be accepted. With Node's 511, the system drops some when all devices reconnect. */
const BACKLOG = 4096;

const API_HEADERS = new Map([
  ['Cache-Control', 'no-store'],
  ['X-Content-Type-Options', 'nosniff'],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  // A reply may hold a user's file, which must never run with the desktop's origin.
  ['Content-Security-Policy', "default-src 'none'; frame-ancestors 'none'; sandbox allow-downloads"],
]);

/**
 * Node hands over every request with an `Upgrade` header once the server has sockets. Java and `curl --http2`
 * offer HTTP/2 in that way, and expect a plain reply.
 */
class IncomingRequest extends IncomingMessage {
  get upgrade(): boolean {
    return this.headers.upgrade?.toLowerCase() === 'websocket';
  }
  set upgrade(_requested: boolean) {}
}

export interface Listener {
  port: number;
  close(): Promise<void>;
}

/** Gives the API's requests to `app`, and all others to `serveFile`. It rejects with Node's own error. */
export async function listen(
  app: Hono<{ Bindings: HttpBindings }>,
  serveFile: RequestListener,
  context: ServerContext,
): Promise<Listener> {
  const { config } = context;
  const sockets = new WebSocketServer({ noServer: true, maxPayload: config.limits.socketMessageBytes });
  const counters = getCounters(context);
  counters.countSockets = () => sockets.clients.size;
  const recordFile = createRequestRecorder(counters, 'any', 'files');
  const serveCountedFile: RequestListener = (request, response) => {
    const startedAt = performance.now();
    response.once('finish', () => recordFile(response.statusCode, startedAt));
    serveFile(request, response);
  };
  const createRoutingServer = (options: ServerOptions, serveApi: RequestListener): Server =>
    createServer(options, (request, response) => {
      // A closing server would otherwise keep this connection open for further requests.
      response.once('finish', () => server.listening || server.closeIdleConnections());
      if (!request.url?.startsWith(`/${API_PATH}/`)) return serveCountedFile(request, response);
      // A handler would wait for ever for the end of a connection that has closed meanwhile.
      enqueue(() => request.socket.destroyed || serveApi(request, response.setHeaders(API_HEADERS)));
    });
  const server = createAdaptorServer({
    fetch: app.fetch,
    createServer: createRoutingServer as typeof createServer,
    // The system's probes find the sockets of devices that have vanished, with no timer in this process.
    serverOptions: { keepAlive: true, keepAliveInitialDelay: 60_000, IncomingMessage: IncomingRequest },
    websocket: { server: sockets },
    overrideGlobalObjects: false,
  }) as Server;
  const enqueue = createRequestQueue(server);
  await once(server.listen(config.port, config.host, BACKLOG), 'listening');

  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets.clients) socket.close(CLOSE_CODES.shutdown, 'The server is stopping');
      const timer = setTimeout(() => {
        server.closeAllConnections();
        for (const socket of sockets.clients) socket.terminate();
      }, SHUTDOWN_TIMEOUT_MS);
      await closed;
      clearTimeout(timer);
    },
  };
}
