import { describePath, describeStep, getLabel, getValue, humanize, isContainer, type Path } from './paths.ts';
import { type Column, describeColumn, getCell, listRows, type Row } from './rows.ts';
import { hasRows, type Items, type Selection } from './selection.ts';
import {
  type Format,
  formatNumber,
  formatText,
  isIdentifier,
  isPercentText,
  joinUnit,
  shorten,
  toNumber,
  toOutput,
} from './values.ts';

/** As many as Chart keeps. */
export const MAX_ROWS = 200;

export interface Cell {
  text: string;
  isNumber?: boolean;
  url?: string;
}

export interface NumberReading {
  kind: 'number' | 'gauge';
  title: string;
  text: string;
  unit: string;
  /** For a wire. It is absent if the value is text. */
  output?: { value: number; unit: string };
  gauge?: { fraction: number; min: string; max: string };
}

export interface RowsReading {
  kind: 'list' | 'table';
  title: string;
  headings: string[];
  rows: { cells: Cell[]; point?: { x: string; y: number } }[];
  /** The number of rows in the reply, of which only the first are kept. */
  total: number;
  outputUnit: string;
}

/** What the card shows, taken from a reply. Unlike the reply, it is small. */
export type Reading = NumberReading | RowsReading;

/** Throws an error that names the field, if the reply does not have what was picked. */
export function createReading(root: unknown, selection: Selection, format: Format): Reading {
  return hasRows(selection) ? readRows(root, selection, format) : readNumber(root, selection, format);
}

const quote = (path: Path) => (path.length > 0 ? `“${describePath(path)}”` : 'The reply');

function requireValue(root: unknown, path: Path): unknown {
  const value = getValue(root, path);
  if (value === undefined) throw new Error(`${quote(path)} is not in the reply.`);
  return value;
}

function requireNumber(root: unknown, path: Path): number {
  const value = requireValue(root, path);
  const number = toNumber(value);
  if (number === undefined)
    throw new Error(`${quote(path)} is “${formatText(value)}”, and a gauge needs a number.`);
  return number;
}

function withUnitOf(value: unknown, format: Format): Format {
  return isPercentText(value) && !format.unit ? { ...format, unit: '%' } : format;
}

const getLastKey = (path: Column) => describeStep(path?.at(-1) ?? '');

function readNumber(root: unknown, { kind, field, maxField }: Selection, userFormat: Format): NumberReading {
  if (!field) throw new Error('The reply has no value to show.');
  const value = requireValue(root, field);
  if (value === null || value === '') throw new Error(`${quote(field)} has no value just now.`);
  if (isContainer(value))
    throw new Error(
      `${quote(field)} holds ${Array.isArray(value) ? 'a list' : 'several fields'}, not one value.`,
    );
  const title = userFormat.title || shorten(getLabel(field)) || 'Value';
  const format = withUnitOf(value, userFormat);
  const number = kind === 'gauge' ? requireNumber(root, field) : toNumber(value);
  if (number === undefined) return { kind: 'number', title, text: formatText(value), unit: '' };
  const output = toOutput(number, format);
  const shown =
    isIdentifier(getLastKey(field)) && format.decimals === undefined && !format.meaning
      ? { text: String(value), unit: format.unit ?? '' }
      : formatNumber(number, format);
  if (kind !== 'gauge') return { kind: 'number', title, ...shown, output };

  const min = format.min ?? 0;
  const max = maxField
    ? requireNumber(root, maxField)
    : (format.max ?? (format.meaning === 'fraction' ? 1 : 100));
  if (max <= min) throw new Error(`The gauge’s maximum (${max}) must be above its minimum (${min}).`);
  const formatEnd = (end: number) => {
    const formatted = formatNumber(end, { meaning: format.meaning });
    return end === 0 ? formatted.text : joinUnit(formatted);
  };
  const fraction = Math.min(Math.max((number - min) / (max - min), 0), 1);
  return { kind, title, ...shown, output, gauge: { fraction, min: formatEnd(min), max: formatEnd(max) } };
}

/** Returns the picked fields as the rows of a collection. */
function collectFields(root: unknown, fields: Path[]): [Row[], Items] {
  if (fields.length === 0) throw new Error('Pick the values to show.');
  const labels = fields.map((path) => getLabel(path));
  const rows = fields.map((path, index) => {
    const isAmbiguous = labels.filter((label) => label === labels[index]).length > 1;
    return { name: getLabel(path, isAmbiguous) || 'Value', value: requireValue(root, path) };
  });
  return [rows, { path: [], label: null, value: [], columns: [null, []] }];
}

function collectItems(root: unknown, items: Items): [Row[], Items] {
  requireValue(root, items.path);
  const rows = listRows(root, items);
  if (!rows) throw new Error(`${quote(items.path)} is no longer a list.`);
  return [rows, items];
}

function sortRows(rows: Row[], column: Column | undefined, order: Selection['order']): Row[] {
  if (order === 'reversed') return rows.toReversed();
  if (!order || column === undefined) return rows;
  const sign = order === 'largest' ? -1 : 1;
  return rows
    .map((row) => ({ row, rank: sign * (toNumber(getCell(row, column)) ?? sign * Number.MAX_VALUE) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ row }) => row);
}

function createCell(value: unknown, key: string, format: Format | undefined): Cell {
  const number = isIdentifier(key) && !format?.meaning ? undefined : toNumber(value);
  if (number !== undefined && format)
    return { text: joinUnit(formatNumber(number, withUnitOf(value, format))), isNumber: true };
  const isUrl = typeof value === 'string' && /^https?:\/\/\S{1,1000}$/i.test(value) && URL.canParse(value);
  return { text: formatText(value), ...(isUrl && { url: value }) };
}

function readRows(root: unknown, selection: Selection, format: Format): RowsReading {
  const [all, items] = selection.items
    ? collectItems(root, selection.items)
    : collectFields(root, selection.fields ?? []);
  const kind = selection.kind === 'table' ? 'table' : 'list';
  const columns =
    kind === 'table' ? items.columns : [items.label, ...(items.value === undefined ? [] : [items.value])];
  if (columns.length === 0) throw new Error('Pick the columns to show.');
  const missing = columns.find(
    (column) => all.length > 0 && all.every((row) => getCell(row, column) === undefined),
  );
  if (missing) throw new Error(`“${describeColumn(missing)}” is not in any row of the reply.`);

  const isSame = (a: Column | undefined, b: Column) => JSON.stringify(a) === JSON.stringify(b);
  // A label is never formatted as a number, and the user's format is for one column alone.
  const formats = columns.map((column) =>
    isSame(items.value, column) ? format : isSame(items.label, column) ? undefined : {},
  );
  const rows = sortRows(all, items.value, selection.order)
    .slice(0, MAX_ROWS)
    .map((row) => {
      const y = items.value === undefined ? undefined : toNumber(getCell(row, items.value));
      const x = getCell(row, items.label);
      const cells = columns.map((column, index) =>
        createCell(getCell(row, column), column?.length ? getLastKey(column) : row.name, formats[index]),
      );
      if (y === undefined) return { cells };
      // Chart formats a date by itself.
      return {
        cells,
        point: { x: typeof x === 'string' ? shorten(x) : formatText(x), y: toOutput(y, format).value },
      };
    });
  const headings = columns.map((column) =>
    shorten(getLabel(column ?? []) || humanize(describeColumn(column))),
  );
  const title =
    format.title || shorten(getLabel(items.path)) || (items.value && getLabel(items.value)) || 'Data';
  return { kind, title, headings, rows, total: all.length, outputUnit: toOutput(0, format).unit };
}
