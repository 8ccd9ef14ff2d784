import {
  describeStep,
  getValue,
  isContainer,
  isRecord,
  isSamePath,
  listChildren,
  listNames,
  type Path,
  removeRepeats,
} from './paths.ts';
import { createReading } from './reading.ts';
import {
  type Collection,
  getCell,
  hasSimilarRecords,
  listCollections,
  listColumns,
  listRows,
  walk,
} from './rows.ts';
import { hasRows, type Items, type Selection } from './selection.ts';
import { isIdentifier, toNumber } from './values.ts';

const MAIN_KEY = /^(value|state|temp|temperature|price|amount|percent|percentage|usage)$/i;
/** Numbers about the request itself, which many APIs send beside the data. */
const ENVELOPE_KEY =
  /^(status|cod|took|limit|per_?page|page_?size|generationtime_ms|utc_offset_seconds|elevation)$/i;
const MAX_GUESSED_COLUMNS = 4;

const getKey = (path: Path) => describeStep(path.at(-1) ?? 'value');

function isMeasure(path: Path, value: unknown): boolean {
  return toNumber(value) !== undefined && !isIdentifier(getKey(path)) && !ENVELOPE_KEY.test(getKey(path));
}

function guessField(root: unknown): Path | undefined {
  const leaves = walk(root, 1).filter(({ value }) => !isContainer(value) && value !== null);
  const measures = leaves.filter(({ path, value }) => isMeasure(path, value));
  const isMain = ({ path }: { path: Path }) => MAIN_KEY.test(getKey(path));
  const best = measures.find(isMain) ?? measures[0] ?? leaves.find(isMain) ?? leaves[0];
  return best?.path ?? (Array.isArray(root) ? ['length'] : undefined);
}

export function guessItems(root: unknown, collection: Collection): Items {
  const rows = (listRows(root, collection) ?? []).slice(0, 20);
  const all = listColumns(rows);
  const getSample = (column: Path) => rows.map((row) => getCell(row, column)).find((cell) => cell != null);
  const isNamed = isRecord(getValue(root, collection.path)) && !collection.isTransposed;
  const isPair = Array.isArray(rows[0]?.value) && all.length > 1;
  const texts = all.filter(
    (path) => typeof getSample(path) === 'string' && toNumber(getSample(path)) === undefined,
  );
  const name = listNames(rows[0]?.value).find(({ value }) => typeof value === 'string');
  const label = isNamed ? null : name ? [name.key] : (texts[0] ?? (isPair ? [0] : null));
  const isOther = (path: Path) => !isSamePath(path, label);
  // In `[time, value]`, which time series are made of, the value comes last.
  const measures = all
    .filter((path) => isOther(path) && isMeasure(path, getSample(path)))
    .filter((path) => path.at(-1) !== 0 || !all.some((other) => other.at(-1) === 1));
  const others = all.filter((path) => isOther(path) && !isIdentifier(getKey(path)));
  const value = measures.find((path) => MAIN_KEY.test(getKey(path))) ?? measures[0] ?? others[0];
  const columns = removeRepeats([label, ...(value ? [value] : []), ...others]);
  return { ...collection, label, value, columns: columns.slice(0, MAX_GUESSED_COLUMNS) };
}

/** Adds a guess for whatever this kind needs and the user has not picked. */
export function completeSelection(root: unknown, selection: Selection): Selection {
  if (!hasRows(selection)) return { ...selection, field: selection.field ?? guessField(root) };
  if (selection.items || selection.fields) return selection;
  const collection = findMainList(root) ?? listCollections(root)[0];
  return collection ? { ...selection, items: guessItems(root, collection) } : { ...selection, fields: [[]] };
}

/** Returns a list of several rows that is near the top of the reply, as in `{count, results}`. */
function findMainList(root: unknown): Collection | undefined {
  return listCollections(root).find(({ path, isTransposed }) => {
    const value = getValue(root, path);
    const isList = Array.isArray(value) && value.length > 1 && isContainer(value[0]);
    return path.length <= 2 && (isList || isTransposed || hasSimilarRecords(value));
  });
}

function fits(root: unknown, selection: Selection): boolean {
  try {
    createReading(root, selection, {});
    return true;
  } catch {
    return false;
  }
}

/**
 * Returns what to show before the user has picked anything. The `previous` guess stays while it fits, because some
 * APIs send their fields in another order each time. The count of an empty list does not.
 */
export function guessSelection(root: unknown, previous?: Selection): Selection {
  if (previous && previous.field?.[0] !== 'length' && fits(root, previous)) return previous;
  const children = listChildren(root, 200);
  const measures = children.filter(([key, value]) => isMeasure([key], value));
  const isMap = measures.length > 2 && children.every(([, value]) => toNumber(value) !== undefined);
  if (Array.isArray(root) || isMap) {
    const items = guessItems(root, { path: [] });
    return children.length > 0 ? { kind: 'list', items } : { kind: 'number', field: ['length'] };
  }
  return completeSelection(root, { kind: findMainList(root) ? 'list' : 'number' });
}
