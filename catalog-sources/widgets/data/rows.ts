import { describePath, getChild, getValue, isContainer, isRecord, listChildren, type Path } from './paths.ts';

/** A path inside each row. `null` is the row's own name or position. */
export type Column = Path | null;

export interface Row {
  name: string;
  value: unknown;
}

/** A list or an object whose children are the rows. */
export interface Collection {
  path: Path;
  /** It is an object of equally long lists, which are the columns. */
  isTransposed?: boolean;
}

const SAMPLE_ROWS = 20;
const MAX_COLUMN_CHOICES = 60;
const MAX_VISITED = 2000;
const MAX_DEPTH = 12;

function isTransposed(value: unknown): boolean {
  const lists = isRecord(value) ? listChildren(value, 100).map(([, list]) => list) : [];
  const [first] = lists;
  if (lists.length < 2 || !Array.isArray(first) || first.length < 2) return false;
  return lists.every((list) => Array.isArray(list) && list.length === first.length && !isContainer(list[0]));
}

export const toCollection = (root: unknown, path: Path): Collection =>
  isTransposed(getValue(root, path)) ? { path, isTransposed: true } : { path };

/** Returns `undefined` if the reply has no such collection. */
export function listRows(root: unknown, collection: Collection): Row[] | undefined {
  const parent = getValue(root, collection.path);
  if (!isContainer(parent)) return undefined;
  const children = listChildren(parent);
  const toName = (step: string | number) => (typeof step === 'number' ? String(step + 1) : step);
  if (!collection.isTransposed) return children.map(([step, value]) => ({ name: toName(step), value }));
  const longest = children.reduce(
    (most, [, list]) => Math.max(most, Array.isArray(list) ? list.length : 0),
    0,
  );
  return Array.from({ length: longest }, (_, index) => ({
    name: toName(index),
    value: Object.fromEntries(children.map(([key, list]) => [key, getChild(list, index)])),
  }));
}

export const getCell = (row: Row, column: Column): unknown =>
  column ? getValue(row.value, column) : row.name;

export const describeColumn = (column: Column): string => (column ? describePath(column) || 'Value' : 'Name');

/** Visits a bounded part of a reply, the shallowest values first, and only the start of each list. */
export function walk(root: unknown, itemsPerList: number): { path: Path; value: unknown }[] {
  const visited = [{ path: [] as Path, value: root }];
  for (const { path, value } of visited) {
    if (visited.length >= MAX_VISITED || path.length >= MAX_DEPTH) break;
    for (const [step, child] of listChildren(value, Array.isArray(value) ? itemsPerList : 200))
      visited.push({ path: [...path, step], value: child });
  }
  return visited;
}

/** Returns the paths of the plain values in the first rows. Rows need not all have the same fields. */
export function listColumns(rows: Row[]): Path[] {
  const columns = new Map<string, Path>();
  for (const row of rows.slice(0, SAMPLE_ROWS)) {
    for (const { path, value } of walk(row.value, Array.isArray(row.value) ? 12 : 2))
      if (!isContainer(value)) columns.set(JSON.stringify(path), path);
  }
  return [...columns.values()].slice(0, MAX_COLUMN_CHOICES);
}

/** Tells whether an object's values are records of one kind, such as disks by their names. */
export function hasSimilarRecords(value: unknown): boolean {
  const records = isRecord(value) ? listChildren(value, SAMPLE_ROWS).map(([, child]) => child) : [];
  if (records.length < 2 || !records.every(isRecord)) return false;
  const keys = Object.keys(records[0] ?? {});
  const shared = keys.filter((key) => records.every((record) => Object.hasOwn(record, key)));
  return shared.length > keys.length / 2;
}

/** Returns what could give the rows: lists first, then objects, each with the shallowest first. */
export function listCollections(root: unknown): Collection[] {
  const all = walk(root, 1).filter(({ value }) => listChildren(value, 1).length > 0);
  const isList = (value: unknown) => Array.isArray(value) || isTransposed(value) || hasSimilarRecords(value);
  const objects = all.filter(
    ({ path, value }) => !isList(value) && path.every((step) => typeof step === 'string'),
  );
  return [...all.filter(({ value }) => isList(value)).slice(0, 30), ...objects.slice(0, 30)].map(({ path }) =>
    toCollection(root, path),
  );
}

/** Returns the column that a value of the reply is in, if it is in this collection. */
export function toColumn({ path, isTransposed }: Collection, leaf: Path): Path | undefined {
  if (leaf.length <= path.length || path.some((step, index) => step !== leaf[index])) return undefined;
  return isTransposed ? leaf.slice(path.length, path.length + 1) : leaf.slice(path.length + 1);
}

/** Returns the collection whose rows each have a value like this one, if there is one. */
export function findCollection(root: unknown, leaf: Path): Collection | undefined {
  const ancestors = leaf.map((_, index) => leaf.slice(0, index));
  const find = (test: (value: unknown) => boolean) => ancestors.find((path) => test(getValue(root, path)));
  const path =
    find((value) => isTransposed(value) || (Array.isArray(value) && value.length > 1)) ??
    find(Array.isArray) ??
    find(hasSimilarRecords);
  return path && toCollection(root, path);
}
