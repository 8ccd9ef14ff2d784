import { isRecord, type Json } from '../../common/json.ts';
import { type MergeContext, mergeSequences } from './sequence.ts';

/** Merges one item. `undefined` stands for an item that is not there. */
export type MergeItem = (base?: Json, local?: Json, remote?: Json) => Json | undefined;

type Lists = [base: Json[], local: Json[], remote: Json[]];

const ID_FIELDS = ['id', '_id', 'uuid'];
/** This is far enough from a widget's own counter that the counter will not reach it. */
const RENUMBER_STEP = 1_000_000;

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
  return mergeSequences(context, old, ours, theirs, (...ranges) => mergeRanges(mergeItem, ...ranges)).map(
    (text) => JSON.parse(text),
  );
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
  if ([local, remote].every((list) => list.every((item) => typeof item === 'number'))) return true;
  const isChanged = (list: Json[], index: number): boolean =>
    serialize(list[index]) !== serialize(base?.[index]);
  return local.every((_, index) => !isChanged(local, index) || !isChanged(remote, index));
}

function mergeRanges(mergeItem: MergeItem, base: string[], local: string[], remote: string[]): string[] {
  const [old, ours, theirs] = [base, local, remote].map((list) => new Set(list)) as [
    Set<string>,
    Set<string>,
    Set<string>,
  ];
  const isEditedInPlace = (list: string[]): boolean =>
    list.length === base.length && list.every((text, index) => text === base[index] || !old.has(text));
  if (isEditedInPlace(local) && isEditedInPlace(remote)) {
    return base.map((_, index) =>
      serialize(mergeItem(...[base, local, remote].map((list) => JSON.parse(list[index] as string)))),
    );
  }
  return [
    ...remote.filter((text) => ours.has(text) || !old.has(text)),
    ...local.filter((text) => !theirs.has(text) && !old.has(text)),
  ];
}

function mergeById(context: MergeContext, mergeItem: MergeItem, field: string, lists: Lists): Json[] {
  const getId = (item: Json): Json => (item as Record<string, Json>)[field] as Json;
  const byId = (list: Json[]): Map<string, Json> =>
    new Map(list.map((item) => [serialize(getId(item)), item]));
  const base = byId(lists[0]);
  const remote = byId(lists[2]);
  // A widget that counts its ids gives the same one to the next item on each device.
  let highestId = lists
    .flat()
    .reduce<number>((highest, item) => Math.max(highest, Number(getId(item)) || 0), 0);
  const local = byId(
    lists[1].map((item) => {
      const id = serialize(getId(item));
      const isClash = !base.has(id) && remote.has(id) && serialize(remote.get(id)) !== serialize(item);
      if (!isClash || typeof getId(item) !== 'number') return item;
      highestId += RENUMBER_STEP;
      return { ...(item as object), [field]: highestId };
    }),
  );
  const [old, ours, theirs] = [[...base.keys()], [...local.keys()], [...remote.keys()]];
  const order = mergeSequences(context, old, ours, theirs, (_, a, b) => [...b, ...a]);
  return [...new Set([...order, ...theirs, ...ours])]
    .map((id) => mergeItem(base.get(id), local.get(id), remote.get(id)))
    .filter((item) => item !== undefined);
}
