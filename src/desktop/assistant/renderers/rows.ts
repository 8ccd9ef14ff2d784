import { isRecord, tryParseJson } from '../../../common/json.ts';

/** A cell, quoted or not, and what ends it. */
const CSV_CELL = /(?:"((?:[^"]|"")*)"(?=,|\r?\n|$)|([^,\n]*?))(,|\r?\n|$)/y;

export function parseCsv(text: string): string[][] {
  const rows: string[][] = [[]];
  const pattern = new RegExp(CSV_CELL);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [, quoted, plain = '', end] = match;
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? plain.trim());
    if (!end) break;
    if (end !== ',') rows.push([]);
  }
  return rows;
}

const toCell = (value: unknown): string =>
  typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? '');

/** Reads CSV, or JSON with objects, arrays or pairs. The first row is the header. It returns none for anything else. */
export function readRows(text: string, maxColumns: number): string[][] {
  const json = tryParseJson(text);
  if (json === undefined) return parseCsv(text.trim()).map((row) => row.slice(0, maxColumns));
  if (isRecord(json)) return [['Name', 'Value'], ...Object.entries(json).map((pair) => pair.map(toCell))];
  if (!Array.isArray(json)) return [];
  if (json.every(Array.isArray)) return json.map((row) => row.slice(0, maxColumns).map(toCell));
  if (!json.every(isRecord)) return [];
  const objects = json.map((item) => new Map(Object.entries(Object(item))));
  const keys = [...new Set(objects.flatMap((item) => [...item.keys()]))].slice(0, maxColumns);
  return [keys, ...objects.map((item) => keys.map((key) => toCell(item.get(key))))];
}
