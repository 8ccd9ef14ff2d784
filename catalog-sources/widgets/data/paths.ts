/** Finds a list's item by one of its fields, so that it stays the same item if the order changes. */
export interface Match {
  key: string;
  value: string | number;
}

/** A key, a position, or a match. A negative position counts from the end, and a list's `length` counts its items. */
export type Step = string | number | Match;
export type Path = Step[];

const NAME_KEYS = ['name', 'title', 'label', 'entity_id', 'hostname', 'symbol', 'key', 'slug', 'id'];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;

export const isSamePath = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export const removeRepeats = <T>(values: T[]) => [
  ...new Map(values.map((value) => [JSON.stringify(value), value])).values(),
];

/** Returns `undefined` if there is no such value. Inherited members, such as `constructor`, are not values. */
export function getChild(parent: unknown, step: Step): unknown {
  if (!Array.isArray(parent))
    return typeof step === 'string' && isRecord(parent) && Object.hasOwn(parent, step)
      ? parent[step]
      : undefined;
  if (typeof step === 'number') return parent.at(step);
  if (typeof step === 'string') return step === 'length' ? parent.length : undefined;
  return parent.find((item) => getChild(item, step.key) === step.value);
}

export const getValue = (root: unknown, path: Path): unknown => path.reduce(getChild, root);

export function listChildren(parent: unknown, limit = Infinity): [step: string | number, value: unknown][] {
  if (Array.isArray(parent)) return parent.slice(0, limit).map((item, index) => [index, item]);
  const keys = isRecord(parent) ? Object.keys(parent).slice(0, limit) : [];
  return keys.map((key) => [key, getChild(parent, key)]);
}

/** Returns the fields that could name this item, best first. */
export function listNames(item: unknown): Match[] {
  const entries = listChildren(isRecord(item) ? item : {}, 100);
  return NAME_KEYS.flatMap((name) =>
    entries.flatMap(([key, value]) =>
      String(key).toLowerCase() === name && (typeof value === 'string' || typeof value === 'number')
        ? { key: String(key), value }
        : [],
    ),
  );
}

/** Returns a match that finds this item of the list and no other, if there is one. */
export function findMatch(list: unknown[], item: unknown): Match | undefined {
  return listNames(item).find(
    ({ key, value }) => list.filter((other) => getChild(other, key) === value).length === 1,
  );
}

/**
 * Replaces the positions in a path by what the user most likely means. The first item stays the first, as in a
 * list of releases. Any other is found by its name, or else, at the end of a long list, as the last.
 */
export function stabilizePath(root: unknown, path: Path): Path {
  return path.map((step, index) => {
    const list = getValue(root, path.slice(0, index));
    if (typeof step !== 'number' || step === 0 || !Array.isArray(list)) return step;
    return findMatch(list, list[step]) ?? (step === list.length - 1 && step > 3 ? -1 : step);
  });
}

/** Returns the same path with only keys and positions, as the tree has it. */
export function toPositions(root: unknown, path: Path): Path {
  return path.map((step, index) => {
    const list = getValue(root, path.slice(0, index));
    if (!Array.isArray(list) || typeof step === 'string') return step;
    if (typeof step === 'number') return step < 0 ? list.length + step : step;
    return list.indexOf(getChild(list, step));
  });
}

export function describeStep(step: Step): string {
  if (typeof step === 'number') return step === -1 ? 'last' : `#${step + 1}`;
  return typeof step === 'string' ? step || '(no name)' : String(step.value);
}

export const describePath = (path: Path): string => path.map(describeStep).join(' › ');

/** Turns `cpu_load` or `cpuLoad` into "Cpu load". A name with other marks, such as a host's, stays as it is. */
export function humanize(key: string): string {
  if (!/^[\p{L}\d_]+$/u.test(key)) return key;
  const words = key
    .replace(
      /(\p{Ll})(\p{Lu})(?=\p{Ll})/gu,
      (_, end: string, start: string) => `${end} ${start.toLowerCase()}`,
    )
    .replace(/_+/g, ' ')
    .trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Returns a label for the value at the end of a path. `isQualified` adds what it belongs to. */
export function getLabel(path: Path, isQualified = false): string {
  const names = path.filter((step) => typeof step !== 'number');
  const last = names.at(-1);
  const isVague =
    typeof last === 'string' && /^(value|state|length|count|total|data|used|free|usage|percent)$/i.test(last);
  const steps = names.slice(isQualified || isVague || typeof names.at(-2) === 'object' ? -2 : -1);
  return steps
    .map((step) => (typeof step === 'string' ? humanize(step === 'length' ? 'count' : step) : step.value))
    .join(' · ');
}
