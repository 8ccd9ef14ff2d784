import { type core, safeParse } from 'zod/mini';
import { isRecord } from '../json.ts';

/** What `minWidth`, `min_width` and `Min Width` have in common. */
export function normalizeKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** For a name that may have been pasted with line breaks, no-break spaces or control characters. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

function isBlank(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === 'string' && value.trim() === '');
}

function asBoolean(value: unknown): unknown {
  if (typeof value === 'object') return value;
  const word = String(value).trim();
  if (/^(true|yes|on|1)$/i.test(word)) return true;
  return /^(false|no|off|0)$/i.test(word) ? false : value;
}

function asNumber(value: unknown): unknown {
  const digits = typeof value === 'string' ? value.trim().match(/^([+-]?\d+(?:\.\d+)?)\s*(?:px)?$/i) : null;
  return digits ? Number(digits[1]) : value;
}

function asList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return typeof value === 'string' ? value.split(',') : [value];
}

function asObject(shape: core.$ZodShape, value: Record<string, unknown>): Record<string, unknown> {
  const entries = Object.entries(value);
  // Of several spellings, the first counts.
  const byEssence = new Map(entries.toReversed().map(([key, given]) => [normalizeKey(key), given]));
  const known = Object.entries(shape).flatMap(([name, field]) => {
    const given = value[name] ?? byEssence.get(normalizeKey(name));
    return isBlank(given) ? [] : [[name, coerceToSchema(field, given)]];
  });
  return Object.fromEntries([...entries.filter(([key]) => !Object.hasOwn(shape, key)), ...known]);
}

/**
 * Turns loosely typed values into what a schema expects, wherever they can mean only one thing: `"200px"`,
 * `"yes"`, one item for a list, `null` for absent, `min_width`. The rest is left for the schema to refuse.
 */
export function coerceToSchema(schema: core.$ZodType, value: unknown): unknown {
  const { def } = (schema as core.$ZodTypes)._zod;
  switch (def.type) {
    case 'optional':
      return coerceToSchema(def.innerType, value);
    case 'string':
      return typeof value === 'string' || typeof value === 'number'
        ? String(value).trim().normalize()
        : value;
    case 'number':
      return asNumber(value);
    case 'boolean':
      return asBoolean(value);
    case 'enum': {
      const meant = typeof value === 'string' ? normalizeKey(value) : undefined;
      return Object.values(def.entries).find((choice) => normalizeKey(String(choice)) === meant) ?? value;
    }
    case 'array':
      return asList(value)
        .filter((item) => !isBlank(item))
        .map((item) => coerceToSchema(def.element, item));
    case 'object':
    case 'record': {
      // PHP writes an empty object as an empty list.
      if (Array.isArray(value) && value.length === 0) return {};
      if (!isRecord(value)) return value;
      if (def.type === 'object') return asObject(def.shape, value);
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, coerceToSchema(def.valueType, item)]),
      );
    }
    case 'union': {
      const fitting = def.options.find((option) => safeParse(option, value).success);
      if (fitting) return coerceToSchema(fitting, value);
      const readings = def.options.map((option) => ({ option, reading: coerceToSchema(option, value) }));
      return readings.find(({ option, reading }) => safeParse(option, reading).success)?.reading ?? value;
    }
    default:
      return value;
  }
}
