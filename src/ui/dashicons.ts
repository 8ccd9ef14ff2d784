/** The SVG markup of each Dashicon whose name starts with one letter, on a 20 px grid. */
export type DashiconShard = Record<string, string>;

const shards = new Map<string, Promise<DashiconShard>>();

/** A URL for a Dashicon in white, fetched from beside the page's scripts; `undefined` if there is none. */
export async function loadDashicon(className: string): Promise<string | undefined> {
  const name = className.match(/dashicons-([a-z][a-z0-9-]*)$/)?.[1];
  if (!name) return undefined;
  const letter = name.charAt(0);
  const shard = shards.get(letter) ?? fetchShard(letter);
  shards.set(letter, shard);
  const icons = await shard;
  if (!Object.hasOwn(icons, name)) return undefined;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20" color="#fff">${icons[name]}</svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

async function fetchShard(letter: string): Promise<DashiconShard> {
  // Written in place, the name would be taken by some bundlers for a pattern of files to bundle.
  const file = `dashicons-${letter}.json`;
  try {
    return await (await fetch(new URL(file, import.meta.url))).json();
  } catch {
    // The generic glyph stands in, and the next icon tries again.
    shards.delete(letter);
    return {};
  }
}
