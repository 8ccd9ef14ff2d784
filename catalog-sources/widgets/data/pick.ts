import { guessItems } from './guess.ts';
import { getValue, isSamePath, type Path, stabilizePath, toPositions } from './paths.ts';
import { type Column, findCollection, hasSimilarRecords, toColumn } from './rows.ts';
import { hasRows, type Items, MAX_COLUMNS, type Selection } from './selection.ts';
import { isIdentifier, toNumber } from './values.ts';

export function toggleColumn(items: Items, column: Column): Items {
  const others = items.columns.filter((other) => !isSamePath(other, column));
  const columns = others.length < items.columns.length ? others : [...others, column].slice(0, MAX_COLUMNS);
  return { ...items, columns };
}

/** Returns the selection after the user has pressed a value in the tree. */
export function pickValue(root: unknown, selection: Selection, leaf: Path): Selection {
  if (!hasRows(selection)) return { ...selection, field: stabilizePath(root, leaf) };

  const isCount = leaf.at(-1) === 'length' && Array.isArray(getValue(root, leaf.slice(0, -1)));
  const current = selection.items && hasSimilarRows(root, selection.items) ? selection.items : undefined;
  const isInCurrent = current !== undefined && toColumn(current, leaf) !== undefined;
  const isCollectingFields = !selection.items && Boolean(selection.fields?.length);
  const isOwnCount = isCount && !(isInCurrent && leaf.length > current.path.length + 1);
  const collection =
    isOwnCount || isCollectingFields ? undefined : isInCurrent ? current : findCollection(root, leaf);
  const column = collection && toColumn(collection, leaf);
  if (!collection || !column) return toggleField(root, selection, leaf);

  const items = isInCurrent ? current : guessItems(root, collection);
  if (selection.kind === 'table') {
    const isKept = !isInCurrent && items.columns.some((other) => isSamePath(other, column));
    return { ...selection, items: isKept ? items : toggleColumn(items, column) };
  }
  // A list's label stays while it is picked again, and only a value that could be a name replaces it.
  const value = getValue(root, leaf);
  const isName = typeof value === 'string' && toNumber(value) === undefined;
  const isLabel = isSamePath(items.label, column) || (isName && !isStateKey(column) && items.label !== null);
  return { ...selection, items: { ...items, [isLabel ? 'label' : 'value']: column } };
}

function isStateKey(column: Path): boolean {
  const key = String(column.at(-1));
  return /(state|status|value|health)$/i.test(key) || isIdentifier(key);
}

/** The fields of an ordinary object are rows too, but picking one of them means that field, not its column. */
function hasSimilarRows(root: unknown, { path, isTransposed }: Items): boolean {
  const value = getValue(root, path);
  return isTransposed === true || Array.isArray(value) || hasSimilarRecords(value);
}

function toggleField(root: unknown, selection: Selection, leaf: Path): Selection {
  const fields = selection.items ? [] : (selection.fields ?? []);
  const others = fields.filter((field) => !isSamePath(toPositions(root, field), leaf));
  const next = others.length < fields.length ? others : [...fields, stabilizePath(root, leaf)];
  return { ...selection, items: undefined, fields: next };
}

/** Returns a test for whether the card shows a value of the tree. */
export function createIsPicked(root: unknown, selection: Selection): (leaf: Path) => boolean {
  const { kind, field, maxField, items, fields = [] } = selection;
  if (hasRows(selection) && items) {
    const columns = kind === 'table' ? items.columns : [items.label, items.value];
    return (leaf) => {
      const column = toColumn(items, leaf);
      const isRow = leaf.length > items.path.length + 1 || leaf.at(-1) !== 'length';
      return column !== undefined && isRow && columns.some((other) => isSamePath(other, column));
    };
  }
  const paths = hasRows(selection) ? fields : [field, kind === 'gauge' ? maxField : undefined];
  const picked = paths.flatMap((path) => (path ? [toPositions(root, path)] : []));
  return (leaf) => picked.some((path) => isSamePath(path, leaf));
}

/** Returns a value that the card shows, for the tree to open at. */
export function getFirstPicked(root: unknown, selection: Selection): Path {
  const { field, items, fields } = selection;
  if (!hasRows(selection) || !items)
    return toPositions(root, (hasRows(selection) ? fields?.[0] : field) ?? []);
  const rows = getValue(root, items.path);
  const first = Array.isArray(rows) ? 0 : (Object.keys(rows ?? {})[0] ?? 0);
  return items.isTransposed ? [...items.path, first] : [...items.path, first, ...(items.value ?? [''])];
}
