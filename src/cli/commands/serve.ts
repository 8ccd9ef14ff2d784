import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { registryUrl, signatureUrl } from '../../catalog/urls.ts';
import { isWebAddress, noCatalogAt, registryPath } from '../catalog/published.ts';
import { shipped } from '../installation.ts';
import { folder, type Handler, reply, startServer } from '../server.ts';

export async function serve(options: { port?: number; catalog?: string }): Promise<void> {
  const catalog = options.catalog ?? shipped('site/catalog/v1');
  const files = isWebAddress(catalog)
    ? relay(registryUrl(catalog))
    : folder(options.catalog ? catalogFolder(catalog) : catalog);
  const server = await startServer(
    {
      '/catalog/v1/': (path, response, request) => {
        // A desktop at another address may add this catalog.
        response.setHeader('Access-Control-Allow-Origin', '*');
        return files(path, response, request);
      },
      '/': folder(shipped('site')),
    },
    options.port,
  );
  console.log(`Deskshop is at ${server.url}`);
}

function catalogFolder(path: string): string {
  const registry = registryPath(path);
  if (!existsSync(registry)) throw noCatalogAt(path);
  return dirname(registry);
}

/** Passes a remote catalog through, so that it needs no CORS headers. */
function relay(registry: string): Handler {
  const home = new URL('.', registry).href;
  const named: Record<string, string> = {
    'registry.json': registry,
    'registry.json.sig': signatureUrl(registry),
  };
  return async (path, response) => {
    const upstream = await fetch(named[path] ?? home + path).catch(() => undefined);
    if (!upstream?.body) return reply(response, 502, `${home} cannot be reached.`);
    response.writeHead(upstream.status, {
      'Content-Type': upstream.headers.get('content-type') ?? 'application/octet-stream',
      // A remote page must not run with the desktop's origin, where it could read every widget's data.
      'Content-Security-Policy': 'sandbox allow-scripts',
    });
    await pipeline(Readable.fromWeb(upstream.body as ReadableStream), response);
  };
}
