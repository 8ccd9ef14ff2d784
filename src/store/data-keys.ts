export function bundlePrefix(slug: string): string {
  return `data/${encodeURIComponent(slug)}/`;
}

export function spacePrefix(slug: string, space: string): string {
  return `${bundlePrefix(slug)}${encodeURIComponent(space)}/`;
}

/** Splits a database key under `data/`. Throws on any other key. */
export function splitKey(path: string): [slug: string, space: string, key: string] {
  const [, slug, space, key] = path.match(/^data\/([^/]*)\/([^/]*)\/(.*)/s) as string[];
  return [decodeURIComponent(slug as string), decodeURIComponent(space as string), key as string];
}
