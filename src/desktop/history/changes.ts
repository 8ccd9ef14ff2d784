import { type Json, tryParseJson } from '../../common/json.ts';
import type { Form } from '../../forms/form.ts';
import type { HistoryDetail } from '../../protocol/history.ts';
import {
  describeFields,
  describeKey,
  describeValue,
  extractWords,
  findHeadlineField,
  isInternalField,
  isObject,
  type JsonObject,
  MAX_DEPTH,
  unwrap,
} from './readable.ts';

export type Difference = HistoryDetail['differences'][number];

/** One thing that restoring would do, in words. It comes back if `current` is empty, and goes away if `restored` is. */
export interface Change {
  /** What it is, or what it belongs to. It may be empty. */
  label: string;
  current: string;
  restored: string;
}

type Value = Json | undefined;

const LOCAL_STORAGE_PREFIX = 'localStorage:';
const MAX_LABEL_LENGTH = 80;

/** Describes a difference for someone who does not read JSON. The list is empty if only internal fields differ. */
export function listChanges(difference: Difference, settings?: Form): Change[] {
  const { space, key, text, currentText, isTruncated } = difference;
  if (space.startsWith('settings/')) return describeSetting(difference, settings);
  if (space.startsWith('wires/')) return describePresence(difference, 'A connection between two cards');
  if (space.startsWith('queue/')) return describePresence(difference, 'A scheduled job');
  const isFile = space.startsWith('files/');
  const label = isFile
    ? ['File', describeKey(key) && key.split('/').at(-1)].filter(Boolean).join(' ')
    : space.startsWith('documents/')
      ? ''
      : describeKey(key.startsWith(LOCAL_STORAGE_PREFIX) ? key.slice(LOCAL_STORAGE_PREFIX.length) : key);
  const read = (stored: string | null): Value => {
    if (stored === null) return undefined;
    if (isTruncated) return extractWords(stored);
    const value = tryParseJson(stored);
    return value === undefined ? stored : value;
  };
  return compare(read(currentText), read(text), label, 0);
}

function describeSetting({ key, text, currentText }: Difference, settings?: Form): Change[] {
  const field = settings?.fields.find(({ name }) => name === key);
  const describe = (stored: string | null): string => {
    const value = stored === null ? field?.default : (tryParseJson(stored) ?? stored);
    if (value === undefined) return field?.type === 'bool' ? 'No' : 'Not set';
    return (
      field?.options?.find((option) => option.value === value)?.label ?? (describeValue(value) || 'Empty')
    );
  };
  return createChange(`Setting: ${field?.label ?? describeKey(key)}`, describe(currentText), describe(text));
}

function describePresence({ text, currentText }: Difference, description: string): Change[] {
  return createChange('', currentText === null ? '' : description, text === null ? '' : description);
}

function createChange(label: string, current: string, restored: string): Change[] {
  return current === restored ? [] : [{ label, current, restored }];
}

function compare(currentValue: Value, restoredValue: Value, label: string, depth: number): Change[] {
  const [current, restored] = [unwrap(currentValue) ?? undefined, unwrap(restoredValue) ?? undefined];
  const present = [current, restored].filter((value) => value !== undefined);
  if (depth <= MAX_DEPTH && present.length > 0) {
    if (present.every((value) => Array.isArray(value))) {
      return compareLists((current ?? []) as Json[], (restored ?? []) as Json[], label, depth + 1);
    }
    // An item that only one side has is told as a whole, and not field by field.
    const isWholeItem =
      present.length === 1 && present.some((value) => isObject(value) && findHeadlineField(value));
    if (present.every(isObject) && !isWholeItem) {
      return compareObjects((current ?? {}) as JsonObject, (restored ?? {}) as JsonObject, label, depth + 1);
    }
  }
  // To a reader, a switch that was never set is off.
  const fallback = present.some((value) => typeof value === 'boolean') ? false : undefined;
  return createChange(label, describeValue(current ?? fallback), describeValue(restored ?? fallback));
}

function compareObjects(current: JsonObject, restored: JsonObject, label: string, depth: number): Change[] {
  const headline = findHeadlineField(current) ?? findHeadlineField(restored);
  const subject = headline ? shorten(describeValue(current[headline] || restored[headline])) : label;
  const names = [...new Set([...Object.keys(current), ...Object.keys(restored)])];
  const read = (object: JsonObject, name: string): Value =>
    Object.hasOwn(object, name) ? object[name] : undefined;
  return names
    .filter((name) => !isInternalField(name))
    .flatMap((name) => {
      const fieldLabel = name === headline ? label : joinLabels(subject, describeKey(name));
      return compare(read(current, name), read(restored, name), fieldLabel, depth);
    });
}

function compareLists(current: Json[], restored: Json[], label: string, depth: number): Change[] {
  const [currentItems, restoredItems] = [indexItems(current), indexItems(restored)];
  const keys = [...new Set([...restoredItems.keys(), ...currentItems.keys()])];
  const changes = keys.flatMap((key) => {
    const [now, then] = [currentItems.get(key), restoredItems.get(key)];
    return now !== undefined && then !== undefined
      ? compare(now, then, label, depth)
      : createChange(label, describeValue(now), describeValue(then));
  });
  const isReordered = [...currentItems.keys()].some((key, index) => key !== keys[index]);
  if (changes.length > 0 || !isReordered) return changes;
  const describeOrder = (items: Json[]): string =>
    items.map((item) => (isObject(item) ? describeFields(item)[0] : describeValue(item))).join(', ');
  return createChange(joinLabels(label, 'Order'), describeOrder(current), describeOrder(restored));
}

/** Gives each item a key that the same item has in the other list: its id, its headline or its whole value. */
function indexItems(items: Json[]): Map<string, Json> {
  const counts = new Map<string, number>();
  return new Map(
    items.map((item) => {
      const name = isObject(item) ? (item.id ?? item[findHeadlineField(item) ?? '']) : undefined;
      const identity = describeIdentity(name ?? item);
      const count = (counts.get(identity) ?? 0) + 1;
      counts.set(identity, count);
      return [`${count} ${identity}`, item];
    }),
  );
}

/** An id may look like a time, which `describeValue` would round to the minute. */
function describeIdentity(value: Json): string {
  return typeof value === 'object' ? describeValue(value) : String(value);
}

function joinLabels(outer: string, inner: string): string {
  return !outer || !inner || outer.endsWith(inner) ? outer || inner : `${outer} › ${inner}`;
}

function shorten(text: string): string {
  const [line = ''] = text.trim().split('\n');
  return line.length > MAX_LABEL_LENGTH ? `${line.slice(0, MAX_LABEL_LENGTH)}…` : line;
}
