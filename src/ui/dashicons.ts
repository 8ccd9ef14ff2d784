import { type DashiconShard, fetchShard } from './dashicon-shard.ts';

const shards = new Map<string, Promise<DashiconShard>>();

/** Returns a URL for a Dashicon in white, or `undefined` if there is no such icon. */
export async function loadDashicon(className: string): Promise<string | undefined> {
  const name = className.match(/dashicons-([a-z][a-z0-9-]*)$/)?.[1];
  if (!name) return undefined;
  const letter = name.charAt(0);
  const shard = shards.get(letter) ?? loadShard(letter);
  shards.set(letter, shard);
  const icons = await shard;
  if (!Object.hasOwn(icons, name)) return undefined;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20" color="#fff">${icons[name]}</svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

function loadShard(letter: string): Promise<DashiconShard> {
  return fetchShard(letter).catch(() => {
    // The caller shows a generic icon instead, and the next call retries the request.
    shards.delete(letter);
    return {};
  });
}
