import type { Json } from '../../common/json.ts';

export type Item = Record<string, Json>;

/** This is far enough from a widget's own counter that the counter will not reach it. */
const RENUMBER_STEP = 1_000_000;
const COUNTED_ID = /^(\D*)(\d{1,9})$/;

/**
 * A widget that counts its ids, as in `7` or `task-7`, gives the same one to the next item on each device. Returns
 * the three lists with the local item renumbered. A frame that still has it under its old id is followed too.
 */
export function separateCountedIds(field: string, base: Item[], local: Item[], remote: Item[]): Item[][] {
  const getCount = (item: Item): number => Number(String(item[field]).match(COUNTED_ID)?.[2] ?? Number.NaN);
  const toContent = (item: Item | undefined): string => JSON.stringify({ ...item, [field]: 0 });
  const [baseById, localById, remoteById] = [base, local, remote].map(
    (list) => new Map(list.map((item) => [item[field], item])),
  ) as [Map<unknown, Item>, Map<unknown, Item>, Map<unknown, Item>];
  const newIds = new Map<unknown, Json | undefined>();

  const renumbered = new Map(
    remote
      .filter(
        (item) =>
          getCount(item) >= RENUMBER_STEP && !baseById.has(item[field]) && !localById.has(item[field]),
      )
      .map((item) => [toContent(item), item[field]]),
  );
  for (const item of renumbered.size > 0 ? base : []) {
    const content = toContent(item);
    if (renumbered.has(content) && content !== toContent(remoteById.get(item[field])))
      newIds.set(item[field], renumbered.get(content));
  }

  let highest = [...base, ...local, ...remote].reduce((max, item) => Math.max(max, getCount(item) || 0), 0);
  for (const item of local) {
    const id = item[field];
    const other = remoteById.get(id);
    if (!other || baseById.has(id) || Number.isNaN(getCount(item)) || toContent(other) === toContent(item))
      continue;
    highest += RENUMBER_STEP;
    newIds.set(id, typeof id === 'number' ? highest : String(id).replace(/\d+$/, String(highest)));
  }
  const rename = (item: Item): Item => ({
    ...item,
    [field]: (newIds.get(item[field]) ?? item[field]) as Json,
  });
  return [base.map(rename), local.map(rename), remote];
}
