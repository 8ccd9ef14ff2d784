// How keys and texts become rows.

/** Roughly what a row and its index entries take, apart from its key and text. */
export const ROW_BYTES = 200;

export function measureRecord(key: string, text: string | null): number {
  return ROW_BYTES + Buffer.byteLength(key) + Buffer.byteLength(text ?? '');
}

export function toColumn(text: string | null): string | null {
  return text === null ? null : JSON.stringify(text);
}

export function fromColumn(json: string | null): string | null {
  return json === null ? null : JSON.parse(json);
}

/** Splits a list, so that no statement has more parameters than a database allows. */
export function toChunks<T>(items: readonly T[]): T[][] {
  const size = 500;
  const chunks: T[][] = [];
  for (let start = 0; start < items.length; start += size) chunks.push(items.slice(start, start + size));
  return chunks;
}

/** Returns a name as a plain `text` column can hold it: with no control character or half of a surrogate pair. */
export function toLine(name: string): string {
  return name.replace(/[\p{Cc}\p{Cs}]/gu, ' ');
}
