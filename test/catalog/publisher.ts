import { once } from 'node:events';
import { createServer } from 'node:http';
import { sign } from '../../src/catalog/signature.ts';
import { sha256 } from '../../src/cli/catalog/hash.ts';

export const encodeJson = (json) => new TextEncoder().encode(JSON.stringify(json));

export function createTestRow(slug, fields = {}, bytes = new TextEncoder().encode(slug)) {
  return {
    type: 'widget',
    slug,
    name: slug,
    version: '1.0.0',
    download_url: `bundles/${slug}.wp`,
    sha256: sha256(bytes),
    size: bytes.length,
    ...fields,
  };
}

/** A catalog on loopback whose files a test changes at will. A file may be bytes, or a request handler. */
export async function startPublisher() {
  const files = new Map();
  const server = createServer((request, response) => {
    const file = files.get(request.url.replace('/v1/', ''));
    response.setHeader('Access-Control-Allow-Origin', '*');
    if (typeof file === 'function') return file(response);
    if (request.url.endsWith('.svg')) response.setHeader('Content-Type', 'image/svg+xml');
    response.writeHead(file === undefined ? 404 : 200).end(file);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const folder = `http://127.0.0.1:${server.address().port}/v1/`;
  return {
    files,
    folder,
    url: `${folder}registry.json`,
    publish(catalog, secretKey?) {
      const bytes = encodeJson({ version: 1, bundles: [], ...catalog });
      files.set('registry.json', bytes);
      files.set('registry.json.sig', secretKey && sign(bytes, secretKey));
    },
    /** Serves a bundle, and returns its row. */
    offer(slug, bytes, fields = {}) {
      files.set(`bundles/${slug}.wp`, bytes);
      return createTestRow(slug, fields, bytes);
    },
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
