import { isRecord, type Json } from '../../common/json.ts';
import { type Item, separateCountedIds } from './counted-ids.ts';
import { type MergeContext, mergeSequences } from './sequence.ts';

/** Merges one item. `undefined` stands for an item that is not there. */
export type MergeItem = (base?: Json, local?: Json, remote?: Json) => Json | undefined;

type Lists = [base: Json[], local: Json[], remote: Json[]];

const ID_FIELDS = ['id', '_id', 'uuid'];

const serialize = (item: Json | undefined): string => JSON.stringify(item);

/** Merges by id if the items have one, and otherwise by position or by content. */
export function mergeLists(
  context: MergeContext,
  mergeItem: MergeItem,
  base: Json[] | undefined,
  local: Json[],
  remote: Json[],
): Json[] {
  const lists: Lists = [base ?? [], local, remote];
  const idField = ID_FIELDS.find((field) => lists.every((list) => hasUniqueIds(list, field)));
  if (idField) return mergeById(context, mergeItem, idField, lists);
  if (isTuple(base, local, remote))
    return local.map((item, index) => mergeItem(base?.[index], item, remote[index]) as Json);
  const [old, ours, theirs] = lists.map((list) => list.map(serialize)) as [string[], string[], string[]];
  return mergeSequences(context, old, ours, theirs, (...ranges) =>
    mergeRanges(context, mergeItem, ...ranges),
  ).map((text) => JSON.parse(text));
}

function hasUniqueIds(list: Json[], field: string): boolean {
  const ids = list.map((item) => (isRecord(item) ? item[field] : undefined));
  return (
    ids.every((id) => typeof id === 'string' || typeof id === 'number') && new Set(ids).size === ids.length
  );
}

/** A list that kept its length, such as a point or a game's board, must keep it in the merge too. */
function isTuple(base: Json[] | undefined, local: Json[], remote: Json[]): boolean {
  if (local.length !== remote.length || (base && base.length !== local.length)) return false;
  if ([...local, ...remote].every((item) => typeof item === 'number' || typeof item === 'boolean'))
    return true;
  const versions = local.map((item, index) => [base?.[index], item, remote[index]].map(serialize));
  // If both sides put different things in one position, the positions have shifted.
  return !!base && versions.every((texts) => new Set(texts).size < 3);
}

function mergeRanges(
  context: MergeContext,
  mergeItem: MergeItem,
  base: string[],
  local: string[],
  remote: string[],
): string[] {
  const [old, ours, theirs] = [new Set(base), new Set(local), new Set(remote)];
  const isEditedInPlace = (list: string[]): boolean =>
    list.length === base.length && list.every((text, index) => text === base[index] || !old.has(text));
  if (isEditedInPlace(local) && isEditedInPlace(remote)) {
    return base.map((_, index) =>
      serialize(mergeItem(...[base, local, remote].map((list) => JSON.parse(list[index] as string)))),
    );
  }
  const added = local.filter((text) => !theirs.has(text) && !old.has(text));
  // If both sides replaced one item, each of its versions stays, and the user may want to remove one.
  const isReplacedTwice = base.some((text) => !ours.has(text) && !theirs.has(text));
  if (isReplacedTwice && added.length > 0 && remote.some((text) => !ours.has(text) && !old.has(text)))
    context.hasConflict = true;
  return [...remote.filter((text) => ours.has(text) || !old.has(text)), ...added];
}

function mergeById(context: MergeContext, mergeItem: MergeItem, field: string, lists: Lists): Json[] {
  const byId = (list: Item[]): Map<string, Json> =>
    new Map(list.map((item) => [serialize(item[field]), item]));
  const [base, local, remote] = separateCountedIds(field, ...(lists as [Item[], Item[], Item[]])).map(
    byId,
  ) as [Map<string, Json>, Map<string, Json>, Map<string, Json>];
  const [old, ours, theirs] = [[...base.keys()], [...local.keys()], [...remote.keys()]];
  const order = mergeSequences(context, old, ours, theirs, (_, a, b) => [...b, ...a]);
  return [...new Set([...order, ...theirs, ...ours])]
    .map((id) => mergeItem(base.get(id), local.get(id), remote.get(id)))
    .filter((item) => item !== undefined);
}
