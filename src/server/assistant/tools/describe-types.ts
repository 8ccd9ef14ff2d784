// Tells the model what each type's definition holds. A JSON Schema would take three times as many tokens.
import * as z from 'zod';
import { DEFINITION_SCHEMAS } from '../../../protocol/extension-definitions.ts';

type Schema = z.core.JSONSchema._JSONSchema;

function describeShape(schema: Exclude<Schema, boolean>): string {
  const { type, properties, required, items, anyOf = schema.oneOf } = schema;
  const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (values) return values.map((value) => JSON.stringify(value)).join('|');
  if (anyOf) return anyOf.map(describe).join('|');
  if (type === 'array') return `[${[items ?? []].flat().map(describe).join(', ')}]`;
  const keys = Object.entries(properties ?? {}).map(
    ([key, value]) => `${key}${required?.includes(key) ? '' : '?'}: ${describe(value)}`,
  );
  return keys.length > 0 ? `{${keys.join(', ')}}` : String(type ?? 'any');
}

function describe(schema: Schema): string {
  if (typeof schema === 'boolean') return 'any';
  return describeShape(schema) + (schema.description ? ` (${schema.description})` : '');
}

export function describeDefinitions(): string {
  return Object.entries(DEFINITION_SCHEMAS)
    .map(
      ([type, schema]) =>
        `${type}: ${describe(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }))}`,
    )
    .join('\n');
}
