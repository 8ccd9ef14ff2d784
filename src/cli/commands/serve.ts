import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { getSignatureUrl, toIndexUrl } from '../../catalog/urls.ts';
import { findIndexPath, hasHttpScheme, noCatalogError } from '../catalog/published.ts';
import { getShippedPath } from '../installation.ts';
import { createFolderHandler, type Handler, reply, startServer } from '../server.ts';

export async function serve(options: { port?: number; catalog?: string }): Promise<void> {
  const catalog = options.catalog ?? getShippedPath('site/catalog/v1');
  const files = hasHttpScheme(catalog)
    ? createRelay(toIndexUrl(catalog))
    : createFolderHandler(options.catalog ? findCatalogFolder(catalog) : catalog);
  const server = await startServer(
    {
      '/catalog/v1/': (path, response, request) => {
        // A desktop at another origin may add this catalog.
        response.setHeader('Access-Control-Allow-Origin', '*');
        return files(path, response, request);
      },
      '/': createFolderHandler(getShippedPath('site')),
    },
    options.port,
  );
  console.log(`Deskshop is at ${server.url}`);
}

function findCatalogFolder(path: string): string {
  const index = findIndexPath(path);
  if (!existsSync(index)) throw noCatalogError(path);
  return dirname(index);
}

/** Passes a remote catalog through, so that it needs no CORS headers. */
function createRelay(index: string): Handler {
  const baseUrl = new URL('.', index).href;
  const named: Record<string, string> = {
    'registry.json': index,
    'registry.json.sig': getSignatureUrl(index),
  };
  return async (path, response) => {
    const upstream = await fetch(named[path] ?? baseUrl + path).catch(() => undefined);
    if (!upstream?.body) return reply(response, 502, `${baseUrl} cannot be reached.`);
    response.writeHead(upstream.status, {
      'Content-Type': upstream.headers.get('content-type') ?? 'application/octet-stream',
      // A remote page must not run with the desktop's origin, where it could read every widget's data.
      'Content-Security-Policy': 'sandbox allow-scripts',
    });
    await pipeline(Readable.fromWeb(upstream.body as ReadableStream), response);
  };
}
