import { type core, safeParse } from 'zod/mini';
import { isRecord } from '../json.ts';

/** Returns the same key for `minWidth`, `min_width` and `Min Width`. */
export function normalizeKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** Cleans up a name that may have been pasted with line breaks, no-break spaces or control characters. */
export function toSingleLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

function isBlank(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === 'string' && value.trim() === '');
}

function toBoolean(value: unknown): unknown {
  if (typeof value === 'object') return value;
  const word = String(value).trim();
  if (/^(true|yes|on|1)$/i.test(word)) return true;
  return /^(false|no|off|0)$/i.test(word) ? false : value;
}

function toNumber(value: unknown): unknown {
  const digits = typeof value === 'string' ? value.trim().match(/^([+-]?\d+(?:\.\d+)?)\s*(?:px)?$/i) : null;
  return digits ? Number(digits[1]) : value;
}

function toList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return typeof value === 'string' ? value.split(',') : [value];
}

function toObject(shape: core.$ZodShape, value: Record<string, unknown>): Record<string, unknown> {
  const entries = Object.entries(value);
  // If a key appears in several spellings, the first one wins.
  const byNormalizedKey = new Map(entries.toReversed().map(([key, input]) => [normalizeKey(key), input]));
  const known = Object.entries(shape).flatMap(([name, field]) => {
    const input = value[name] ?? byNormalizedKey.get(normalizeKey(name));
    return isBlank(input) ? [] : [[name, coerceToSchema(field, input)]];
  });
  return Object.fromEntries([...entries.filter(([key]) => !Object.hasOwn(shape, key)), ...known]);
}

/**
 * Turns loosely typed values into what a schema expects, wherever they can mean only one thing: `"200px"`,
 * `"yes"`, one item for a list, `null` for absent, `min_width`. The rest is left for the schema to reject.
 */
export function coerceToSchema(schema: core.$ZodType, value: unknown): unknown {
  // Zod documents `_zod.def` as the way for a tool to traverse schemas: https://zod.dev/packages/core
  const { def } = (schema as core.$ZodTypes)._zod;
  switch (def.type) {
    case 'optional':
      return coerceToSchema(def.innerType, value);
    case 'string':
      return typeof value === 'string' || typeof value === 'number'
        ? String(value).trim().normalize()
        : value;
    case 'number':
      return toNumber(value);
    case 'boolean':
      return toBoolean(value);
    case 'enum': {
      const normalized = typeof value === 'string' ? normalizeKey(value) : undefined;
      return (
        Object.values(def.entries).find((choice) => normalizeKey(String(choice)) === normalized) ?? value
      );
    }
    case 'array':
      return toList(value)
        .filter((item) => !isBlank(item))
        .map((item) => coerceToSchema(def.element, item));
    case 'object':
    case 'record': {
      // PHP writes an empty object as an empty list.
      if (Array.isArray(value) && value.length === 0) return {};
      if (!isRecord(value)) return value;
      if (def.type === 'object') return toObject(def.shape, value);
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, coerceToSchema(def.valueType, item)]),
      );
    }
    case 'union': {
      const matching = def.options.find((option) => safeParse(option, value).success);
      if (matching) return coerceToSchema(matching, value);
      const candidates = def.options.map((option) => ({ option, coerced: coerceToSchema(option, value) }));
      return candidates.find(({ option, coerced }) => safeParse(option, coerced).success)?.coerced ?? value;
    }
    default:
      return value;
  }
}
