import { tryOrUndefined } from '../../common/errors.ts';
import { isRecord, type Json, tryParseJson } from '../../common/json.ts';
import { mergeLists } from './list.ts';
import { type MergeContext, pickWinner } from './sequence.ts';
import { mergeText } from './text.ts';

/** Three versions of a stored text. `undefined` means that the key has no value. */
export interface Versions {
  base: string | undefined;
  local: string | undefined;
  remote: string | undefined;
}

export interface MergeResult {
  text: string | undefined;
  /** True if both sides changed the same thing, so that part of the losing side is missing from `text`. */
  hasConflict: boolean;
}

type Value = Json | undefined;

const MAX_WORK = 1_000_000;
const MAX_DEPTH = 32;
/** Every edit changes such a field, so two edits would always conflict in it. */
const EDIT_TIME_NAME = /updated|modified|edited|changed|saved/i;

/** Merges a widget's value three ways: objects by key, lists by item, and text by line and word. */
export function mergeValues(name: string, versions: Versions, winner: MergeContext['winner']): MergeResult {
  const { base, local, remote } = versions;
  if (local === remote || remote === base) return { text: local, hasConflict: false };
  // A change to something that the other side deleted is kept.
  if (local === base || local === undefined) return { text: remote, hasConflict: false };
  if (remote === undefined) return { text: local, hasConflict: false };
  const context: MergeContext = { winner, hasConflict: false, remainingWork: MAX_WORK };
  const values = [base, local, remote].map(tryParseJson);
  const isJson = values[1] !== undefined && values[2] !== undefined;
  // Comparing a value that nests thousands deep overflows the stack.
  const merged = tryOrUndefined(() =>
    isJson
      ? JSON.stringify(merge(context, name, 0, ...values))
      : mergeText(context, name, base ?? '', local, remote),
  );
  const text = merged ?? pickWinner(context, local, remote);
  return { text, hasConflict: context.hasConflict };
}

function merge(
  context: MergeContext,
  name: string,
  depth: number,
  base?: Json,
  local?: Json,
  remote?: Json,
): Value {
  const [old, ours, theirs] = [base, local, remote].map((value) => JSON.stringify(value));
  if (ours === theirs || theirs === old) return local;
  if (ours === old || local === undefined) return remote;
  if (remote === undefined) return local;
  if (depth >= MAX_DEPTH) return pickWinner(context, local, remote);

  if (Array.isArray(local) && Array.isArray(remote)) {
    const mergeItem = (...items: Value[]): Value => merge(context, '', depth + 1, ...items);
    return mergeLists(context, mergeItem, Array.isArray(base) ? base : undefined, local, remote);
  }
  if (isRecord(local) && isRecord(remote)) {
    const sides = [isRecord(base) ? base : {}, local, remote].map((side) => new Map(Object.entries(side)));
    const keys = new Set([...Object.keys(remote), ...Object.keys(local)]);
    return Object.fromEntries(
      [...keys]
        .map((key) => [key, merge(context, key, depth + 1, ...sides.map((side) => side.get(key)))])
        .filter(([, value]) => value !== undefined),
    );
  }
  if (EDIT_TIME_NAME.test(name) && isTime(local) && isTime(remote)) return local > remote ? local : remote;
  if (typeof local !== 'string' || typeof remote !== 'string') return pickWinner(context, local, remote);

  const baseText = typeof base === 'string' ? base : '';
  // `localStorage` holds only strings, so widgets put JSON in them.
  const inner = [baseText, local, remote].map(parseEmbeddedJson);
  if (inner[1] !== undefined && inner[2] !== undefined)
    return JSON.stringify(merge(context, name, depth + 1, ...inner));
  return mergeText(context, name, baseText, local, remote);
}

function isTime(value: Json): value is number | string {
  return typeof value === 'number'
    ? value > 1e9
    : typeof value === 'string' && /^\d{4}-\d\d-\d\dT/.test(value);
}

/** JSON that a person typed has spacing of its own, which must not be lost. So it is merged as text. */
function parseEmbeddedJson(text: string): Value {
  const value = tryParseJson(text);
  return JSON.stringify(value) === text ? value : undefined;
}
