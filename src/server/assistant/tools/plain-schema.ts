// Connectors and widgets may use all of JSON Schema. Providers refuse a whole request for some of it.
import { isRecord } from '../../../common/json.ts';

const CHOICES = ['oneOf', 'anyOf', 'allOf'];
const REFUSED_AT_TOP = [...CHOICES, 'not', 'enum', 'const', '$schema'];
/** Their values are data, and not schemas. */
const DATA_KEYWORDS = ['default', 'examples', 'const', 'enum'];

/** OpenAI refuses an array that has no `items`. */
function addItems(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(addItems);
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).map(([key, each]) => [
    key,
    DATA_KEYWORDS.includes(key) ? each : addItems(each),
  ]);
  return { ...([value.type].flat().includes('array') && { items: {} }), ...Object.fromEntries(entries) };
}

/** Returns one object with the properties of all the schema's choices. The function still checks its own input. */
export function toPlainSchema(parameters: object): object {
  const schema: Record<string, unknown> = Object(addItems(parameters));
  const parts = [...CHOICES.flatMap((key) => schema[key] ?? []), schema].filter(isRecord);
  const properties = parts.flatMap((part) =>
    Object.entries(isRecord(part.properties) ? part.properties : {}),
  );
  const kept = Object.entries(schema).filter(([key]) => !REFUSED_AT_TOP.includes(key));
  return { ...Object.fromEntries(kept), type: 'object', properties: Object.fromEntries(properties) };
}
