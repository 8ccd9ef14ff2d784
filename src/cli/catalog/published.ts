import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Catalog, MAX_CATALOG_BYTES, parseCatalog, type Release } from '../../catalog/format.ts';
import { verify } from '../../catalog/signature.ts';
import { createUrlResolver, getSignatureUrl, toIndexUrl } from '../../catalog/urls.ts';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { sha256 } from './hash.ts';

const FETCH_TIMEOUT_MS = 60_000;

/** A built catalog, in a folder or on the web. */
export interface PublishedCatalog {
  catalog: Catalog;
  /** Throws unless `registry.json` is signed with this key. */
  assertSignedBy(publicKey: string): void;
  isSigned: boolean;
  /** Reads a file that the catalog names. */
  read(url: string): Promise<Uint8Array>;
  /** Reads a bundle, and throws unless it has the size and hash that the catalog states. */
  download(release: Release): Promise<Uint8Array>;
}

export function hasHttpScheme(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/**
 * Returns the path of a catalog's `registry.json`: the input itself, or the one in that folder or that site.
 */
export function findIndexPath(path: string): string {
  if (path.endsWith('.json')) return resolve(path);
  const inSite = resolve(path, 'catalog/v1/registry.json');
  return !existsSync(join(path, 'registry.json')) && existsSync(inSite)
    ? inSite
    : resolve(path, 'registry.json');
}

export function noCatalogError(location: string): DeskshopError {
  return new DeskshopError(
    'not_found',
    `${location} has no registry.json. Build one with \`deskshop catalog build\`.`,
  );
}

/** Throws `not_found` where nothing is published. */
export async function openPublished(location: string): Promise<PublishedCatalog> {
  const url = hasHttpScheme(location) ? toIndexUrl(location) : pathToFileURL(findIndexPath(location)).href;
  const [bytes, signature] = await Promise.all([load(url), load(getSignatureUrl(url))]);
  if (!bytes && signature) {
    throw new DeskshopError(
      'catalog_unreachable',
      `${location} has a registry.json.sig but no registry.json. Try again, or restore the file.`,
    );
  }
  if (!bytes) throw noCatalogError(location);
  const catalog = parseCatalog(bytes);
  const locate = createUrlResolver(catalog, url);

  async function read(url: string): Promise<Uint8Array> {
    const found = locate(url);
    if (!found) throw new DeskshopError('invalid_catalog', `"${url}" is outside the catalog's folder.`);
    const file = await load(found);
    if (!file) throw new DeskshopError('download_failed', `${url} is listed, but there is no such file.`);
    return file;
  }

  return {
    catalog,
    isSigned: Boolean(signature),
    assertSignedBy(publicKey) {
      if (verify(bytes, new TextDecoder().decode(signature), publicKey)) return;
      throw signature
        ? new DeskshopError(
            'catalog_signature_mismatch',
            `The registry.json of ${location} was changed after it was signed, or signed with another key.`,
          )
        : new DeskshopError('catalog_signature_missing', `${location} has no registry.json.sig.`);
    },
    read,
    async download({ download_url: url, size, sha256: expected }) {
      const file = await read(url);
      if (file.length !== size) {
        throw new DeskshopError(
          'size_mismatch',
          `${url} has ${file.length} bytes; the catalog says ${size}.`,
        );
      }
      if (sha256(file) === expected) return file;
      throw new DeskshopError('sha256_mismatch', `${url} is not the file that the catalog lists.`);
    },
  };
}

/** Returns whether a browser would let any site read this catalog. Some hosts say so only when asked with an origin. */
export async function allowsOtherSites(location: string): Promise<boolean> {
  const origin = 'https://shop.example';
  const response = await fetch(toIndexUrl(location), {
    headers: { Origin: origin },
    signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
  });
  await response.body?.cancel();
  return ['*', origin].includes(response.headers.get('Access-Control-Allow-Origin') ?? '');
}

/** Returns `undefined` for a file that is not there. Any other failure throws. */
async function load(url: string): Promise<Uint8Array | undefined> {
  if (url.startsWith('file:')) {
    const path = fileURLToPath(url);
    return existsSync(path) ? readFile(path) : undefined;
  }
  try {
    const response = await fetch(url, { cache: 'no-cache', signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    if (response.status === 404) return undefined;
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > MAX_CATALOG_BYTES) throw new Error('it is larger than any file of a catalog can be');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const reason = errorMessage((error as Error).cause ?? error);
    throw new DeskshopError('catalog_unreachable', `${url} cannot be read: ${reason}.`);
  }
}
