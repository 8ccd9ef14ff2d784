import { tryOrUndefined } from '../../common/errors.ts';
import { isRecord, type Json, tryParseJson } from '../../common/json.ts';
import { mergeLists } from './list.ts';
import { type MergeContext, pickWinner } from './sequence.ts';
import { mergeText, NOTE_NAME } from './text.ts';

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
type Fields = Record<string, Json>;

const MAX_WORK = 1_000_000;
const MAX_DEPTH = 32;
/** Every edit changes such a field, so two edits would always conflict in it. */
const EDIT_TIME_NAME = /updated|modified|edited|changed|saved/i;
/** Which item is open is not worth a conflict. */
const SELECTION_NAME = /\b(active|selected|current)\w*(id|index|tab)$/i;
/** The year 2001, in seconds. A smaller number is not a time. */
const MIN_TIMESTAMP = 1e9;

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
  if (isRecord(local) && isRecord(remote))
    return mergeObjects(context, depth, isRecord(base) ? base : {}, local, remote);
  if (SELECTION_NAME.test(name)) return context.winner === 'local' ? local : remote;
  if (EDIT_TIME_NAME.test(name) && isTime(local) && isTime(remote)) return local > remote ? local : remote;
  if (typeof local !== 'string' || typeof remote !== 'string') return pickWinner(context, local, remote);

  const baseText = typeof base === 'string' ? base : '';
  // `localStorage` holds only strings, so widgets put JSON in them.
  const inner = [baseText, local, remote].map(parseEmbeddedJson);
  if (inner[1] !== undefined && inner[2] !== undefined)
    return JSON.stringify(merge(context, name, depth + 1, ...inner));
  return mergeText(context, name, baseText, local, remote);
}

function mergeObjects(context: MergeContext, depth: number, ...sides: [Fields, Fields, Fields]): Json {
  const [, local, remote] = sides;
  const maps = sides.map((side) => new Map(Object.entries(side)));
  const keys = [...new Set([...Object.keys(remote), ...Object.keys(local)])];
  const hadConflict = context.hasConflict;
  let conflicts = 0;
  const entries = keys.map((key) => {
    context.hasConflict = false;
    const value = merge(context, key, depth + 1, ...maps.map((map) => map.get(key)));
    if (context.hasConflict) conflicts++;
    return [key, value] as const;
  });
  context.hasConflict = hadConflict || conflicts > 0;
  // Plain fields that conflict together, such as a place's name and coordinates, describe one thing that both replaced.
  const isOneThing = entries.every(([key, value]) => Object(value) !== value && !NOTE_NAME.test(key));
  if (conflicts > 1 && isOneThing) return pickWinner(context, local, remote);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Fields;
}

function isTime(value: Json): value is number | string {
  return typeof value === 'number'
    ? value > MIN_TIMESTAMP
    : typeof value === 'string' && /^\d{4}-\d\d-\d\dT/.test(value);
}

/** JSON that a person typed has spacing of its own, which must not be lost. So it is merged as text. */
function parseEmbeddedJson(text: string): Value {
  const value = tryParseJson(text);
  return JSON.stringify(value) === text ? value : undefined;
}
