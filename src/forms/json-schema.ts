import { isRecord, type Json } from '../common/json.ts';
import type { Field, Form } from './form.ts';
import { toLabel, validateField } from './values.ts';

const TYPES = new Map<unknown, Field['type']>([
  ['string', 'string'],
  ['number', 'number'],
  ['integer', 'integer'],
  ['boolean', 'bool'],
]);
const MAX_DEPTH = 4;

/** A value that a form has no control for is entered as JSON. */
function createField(name: string, property: unknown, depth: number): Field {
  const outer = isRecord(property) ? property : {};
  const list = outer.type === 'array' && isRecord(outer.items);
  const schema = list ? (outer.items as Record<string, unknown>) : outer;
  const field: Field = {
    name,
    type: TYPES.get([schema.type].flat().find((type) => type !== 'null')) ?? 'json',
    list,
    label: typeof outer.title === 'string' ? outer.title : toLabel(name),
    description: typeof outer.description === 'string' ? outer.description : '',
  };
  const choices = [schema.enum].flat().filter((each) => typeof each === 'string' || typeof each === 'number');
  const form = depth < MAX_DEPTH ? createSchemaForm(schema, depth + 1) : undefined;
  if (choices.length > 0) {
    Object.assign(field, {
      type: 'enum',
      options: choices.map((value) => ({ value, label: String(value) })),
    });
  } else if (form) Object.assign(field, { type: 'object', form });
  if (typeof schema.minimum === 'number') field.min = schema.minimum;
  if (typeof schema.maximum === 'number') field.max = schema.maximum;
  const initial = outer.default as Json | undefined;
  if (initial !== undefined && initial !== null && validateField(field, initial).length === 0)
    field.default = initial;
  return field;
}

/** Returns the form for a JSON Schema of an object, such as a tool's parameters. */
export function createSchemaForm(schema: unknown, depth = 0): Form | undefined {
  if (!isRecord(schema) || !isRecord(schema.properties)) return undefined;
  const fields = Object.entries(schema.properties).map(([name, each]) => createField(name, each, depth));
  const required = fields.filter(({ name }) => [schema.required].flat().includes(name));
  return fields.length > 0 ? { fields, requirements: required.map(({ name }) => [name]) } : undefined;
}
