import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import {
  createServer,
  type IncomingMessage,
  type RequestListener,
  type Server,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DeskshopError, errorMessage } from '../common/errors.ts';
import { getMediaType } from '../common/media-types.ts';
import { getLocalUrl } from '../server/http/addresses.ts';
import { isInside } from './paths.ts';

export const DEFAULT_PORT = 4173;

/**
 * The site's chunks are named after their content. Caching them also lets the browser reuse their compiled
 * code.
 */
const CHUNK = /^assets\/[^/]+-[A-Z0-9]{8}\.js$/i;

/** Answers a request. `path` is what follows the route's prefix, still URL-encoded. */
export type Handler = (path: string, response: ServerResponse, request: IncomingMessage) => Promise<void>;

export interface LocalServer {
  url: string;
  close(): Promise<void>;
}

/**
 * Serves `routes`. With no `port`, it takes the first free one from `firstPort` on, so that the URL, and with it
 * the browser's data, is the same from run to run.
 */
export async function startServer(
  routes: Record<string, Handler>,
  port?: number,
  firstPort: number = DEFAULT_PORT,
  host = '127.0.0.1',
): Promise<LocalServer> {
  const server = createServer(createRequestListener(routes));
  const choices = port === undefined ? [...Array.from({ length: 20 }, (_, n) => firstPort + n), 0] : [port];
  await listen(server, choices, host);
  return {
    url: getLocalUrl({ host, port: (server.address() as AddressInfo).port }),
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** The route with the first matching prefix answers. */
export function createRequestListener(routes: Record<string, Handler>): RequestListener {
  return (request, response) => {
    handleRequest(routes, request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else reply(response, 500, errorMessage(error));
    });
  };
}

export function reply(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  name = 'message.txt',
): void {
  response.writeHead(status, { 'Content-Type': getContentType(name) });
  response.end(body);
}

/** Serves the files under `root`, and nothing that a link or `..` leads to outside it. */
export function createFolderHandler(root: string): Handler {
  return async (path, response) => {
    const wanted = path === '' || path.endsWith('/') ? `${path}index.html` : path;
    const file = await resolveFile(root, wanted);
    if (!file) return reply(response, 404, 'Not found');
    const stats = await stat(file);
    if (stats.isDirectory()) {
      response.writeHead(302, { Location: `./${path.split('/').at(-1)}/` }).end();
      return;
    }
    if (CHUNK.test(wanted)) response.setHeader('Cache-Control', 'max-age=31536000, immutable');
    response.writeHead(200, {
      'Content-Type': getContentType(file),
      'Content-Length': stats.size,
    });
    await pipeline(createReadStream(file), response);
  };
}

function getContentType(name: string): string {
  const type = getMediaType(name);
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type;
}

async function resolveFile(root: string, path: string): Promise<string | undefined> {
  try {
    const names = decodeURIComponent(path);
    if (/(^|[/\\])\./.test(names)) return undefined;
    const file = await realpath(join(root, names));
    return isInside(await realpath(root), file) ? file : undefined;
  } catch {
    return undefined;
  }
}

async function handleRequest(
  routes: Record<string, Handler>,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  response.setHeader('Cache-Control', 'no-store');
  response.setHeader('X-Content-Type-Options', 'nosniff');
  const { pathname } = new URL(`http://127.0.0.1${request.url}`);
  const route = Object.entries(routes).find(([prefix]) => pathname.startsWith(prefix));
  if (!route) return reply(response, 404, 'Not found');
  await route[1](pathname.slice(route[0].length), response, request);
}

async function listen(server: Server, ports: number[], host: string): Promise<void> {
  let failure: unknown;
  for (const port of ports) {
    try {
      await once(server.listen(port, host), 'listening');
      return;
    } catch (error) {
      failure = error;
    }
  }
  const busy = (failure as NodeJS.ErrnoException).code === 'EADDRINUSE';
  throw new DeskshopError(
    'not_available',
    `Port ${ports[0]} ${busy ? 'is in use' : 'cannot be opened'}. Choose another with --port, or --port 0 for any free one.`,
  );
}
