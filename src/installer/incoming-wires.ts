import type { Manifest } from '../bundle/bundle.ts';
import { tryParseJson } from '../common/json.ts';
import { spacePrefix, splitKey, WIRES_SPACE } from '../protocol/data-keys.ts';
import { OWNER_PREFIX } from '../store/owners.ts';
import type { Store } from '../store/store.ts';

/**
 * Returns the database keys of the wires that lead from other bundles to a widget's cards. A wire is stored
 * with its sender, so it outlives the widget that it leads to.
 */
export async function listIncomingWires(store: Store, { slug, id }: Manifest): Promise<string[]> {
  const senders = new Set([
    ...store.installed.peek().flatMap(({ manifest }) => (manifest.type === 'widget' ? manifest.slug : [])),
    ...(await store.database.list(OWNER_PREFIX)).map(([key]) => key.slice(OWNER_PREFIX.length)),
  ]);
  senders.delete(slug);
  const spaces = await Promise.all(
    [...senders].map((sender) => store.data.readLatest(spacePrefix(sender, WIRES_SPACE))),
  );
  const latest = new Map(spaces.flatMap((space) => [...space]));
  const cardIds = store.layout.read(id).map(([cardId]) => cardId);
  return [...latest.keys()].filter((path) => {
    const ends = tryParseJson(splitKey(path)[2]);
    return Array.isArray(ends) && cardIds.includes(String(ends[2])) && latest.get(path) !== undefined;
  });
}

export async function deleteWires({ data }: Store, paths: string[]): Promise<void> {
  for (const [slug, name, key] of paths.map(splitKey)) {
    const space = await data.open(slug, name);
    space.write(key, undefined);
    space.close();
  }
}
