import { isRecord, type Json } from '../../common/json.ts';
import type { SearchResult } from '../../sdk/context.ts';

const MAX_RESULTS = 5;
/** Entries after these are not read, so that a huge reply costs nothing. */
const MAX_ENTRIES = 50;
const MAX_LINE_LENGTH = 200;
const MAX_VALUE_LENGTH = 4000;

/** Returns the results in a frame's reply that are well formed. */
export function readResults(reply: Json): SearchResult[] {
  return Array.isArray(reply) ? reply.slice(0, MAX_ENTRIES).flatMap(readResult).slice(0, MAX_RESULTS) : [];
}

function readResult(entry: Json): SearchResult[] {
  if (!isRecord(entry)) return [];
  const title = readLine(entry.title);
  const [id, url, copy] = [entry.id, entry.url, entry.copy].map((value) =>
    typeof value === 'string' && value.length <= MAX_VALUE_LENGTH ? value : undefined,
  );
  const isLink = url !== undefined && URL.canParse(url) && /^https?:$/.test(new URL(url).protocol);
  if (!title || (entry.url && !isLink) || (entry.copy && !copy)) return [];
  return [{ title, detail: readLine(entry.detail), id, url: isLink ? new URL(url).href : undefined, copy }];
}

/** Direction overrides are removed, because they could make a result's text read as something else. */
function readLine(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  const text = value.slice(0, MAX_LINE_LENGTH);
  return text.replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim() || undefined;
}
