import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { getSignatureUrl, toIndexUrl } from '../catalog/urls.ts';
import { findIndexPath, hasHttpScheme, noCatalogError } from './catalog/published.ts';
import { getShippedPath } from './installation.ts';
import { createFolderHandler, type Handler, reply } from './server.ts';

/** Tells the page that an API is behind it, so that a static site never has to ask. */
const SERVER_TAG = '<meta name="deskshop-server" content="1">';

/** Returns the routes for the desktop's files and its catalog. */
export function createSiteRoutes(options: { catalog?: string; hasServer: boolean }): Record<string, Handler> {
  const catalog = options.catalog || getShippedPath('site/catalog/v1');
  const catalogFiles = hasHttpScheme(catalog)
    ? createRelay(toIndexUrl(catalog))
    : createFolderHandler(options.catalog ? findCatalogFolder(catalog) : catalog);
  const site = getShippedPath('site');
  const siteFiles = createFolderHandler(site);
  return {
    '/catalog/v1/': (path, response, request) => {
      // A desktop at another origin may add this catalog.
      response.setHeader('Access-Control-Allow-Origin', '*');
      // A catalog's page or picture must not run with the desktop's origin, where it could read every widget's data.
      response.setHeader('Content-Security-Policy', 'sandbox allow-scripts allow-downloads');
      return catalogFiles(path, response, request);
    },
    '/': async (path, response, request) => {
      if (!options.hasServer || (path !== '' && path !== 'index.html'))
        return siteFiles(path, response, request);
      const page = await readFile(join(site, 'index.html'), 'utf8');
      reply(response, 200, page.replace('<title>', `${SERVER_TAG}<title>`), 'index.html');
    },
  };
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
    });
    await pipeline(Readable.fromWeb(upstream.body as ReadableStream), response);
  };
}
