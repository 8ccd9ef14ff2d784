import { isRecord, type Json } from '../common/json.ts';
import type { Field, Form, Option } from './form.ts';
import { validateField } from './validate.ts';
import { toLabel } from './values.ts';

type Schema = Record<string, unknown>;

const TYPES = new Map<unknown, Field['type']>([
  ['string', 'string'],
  ['number', 'number'],
  ['integer', 'integer'],
  ['boolean', 'bool'],
]);
/** A schema has no way to say that a text has several lines, and a one-line box would drop the breaks. */
const LONG_TEXT_LABEL =
  /(^| )(body|content|description|html|markdown|message|notes?|script|source|sql|text)$/i;
const MAX_DEPTH = 4;
const MAX_REFERENCES = 8;
/** References let a small schema describe a huge form. */
const MAX_FIELDS = 500;
const MAX_REFERENCED_LENGTH = 100_000;

/** What the fields of one form share while it is built. */
interface Walk {
  root: Schema;
  fieldCount: number;
  /** How much JSON the references that have been followed stand for. */
  referencedLength: number;
}

/** Follows references, and unwraps a choice between one schema and `null`, which is how Python marks an optional. */
function resolve(value: unknown, walk: Walk): Schema {
  let schema = isRecord(value) ? value : {};
  for (let step = 0; step < MAX_REFERENCES; step++) {
    const { $ref, anyOf, oneOf, allOf, ...own } = schema;
    const choices = [anyOf ?? oneOf ?? allOf ?? []].flat().filter((each) => Object(each).type !== 'null');
    const keys = typeof $ref === 'string' && $ref.startsWith('#') ? $ref.split('/').slice(1) : undefined;
    const target = keys ? keys.reduce<unknown>((parent, key) => Object(parent)[key], walk.root) : choices[0];
    if (!isRecord(target) || choices.length > 1) break;
    if (keys && walk.referencedLength > MAX_REFERENCED_LENGTH) break;
    if (keys) walk.referencedLength += JSON.stringify(target).length;
    // The title of a referenced schema names its type, and not the field.
    schema = { ...target, ...(keys && { title: undefined }), ...own };
  }
  return schema;
}

function readOptions({ enum: values, anyOf, oneOf }: Schema): Option[] {
  const listed = values ? [values].flat().map((value) => ({ const: value })) : [anyOf ?? oneOf ?? []].flat();
  const choices = listed.map(Object).filter((each) => each.type !== 'null' && each.const !== null);
  const options = choices.flatMap(({ const: value, title }): Option[] =>
    typeof value === 'string' || typeof value === 'number'
      ? [{ value, label: typeof title === 'string' ? title : String(value) }]
      : [],
  );
  return options.length === choices.length ? options : [];
}

function readType(schema: Schema, name: string, initial: unknown): Field['type'] {
  const type = TYPES.get([schema.type].flat().find((each) => each !== 'null')) ?? 'json';
  if (type !== 'string') return type;
  if (schema.format === 'password') return 'secret';
  const hasLines = [initial].flat().some((each) => typeof each === 'string' && each.includes('\n'));
  return LONG_TEXT_LABEL.test(toLabel(name)) || hasLines ? 'text' : 'string';
}

/** A value that a form has no control for is entered as JSON. */
function createField(name: string, outer: Schema, walk: Walk, depth: number): Field {
  const list = [outer.type].flat().includes('array') && isRecord(outer.items);
  const schema = list ? resolve(outer.items, walk) : outer;
  const field: Field = {
    name,
    type: readType(schema, list ? '' : name, outer.default),
    list,
    label: typeof outer.title === 'string' ? outer.title : toLabel(name),
    description: typeof outer.description === 'string' ? outer.description : '',
  };
  const options = readOptions(schema);
  const form =
    depth < MAX_DEPTH && walk.fieldCount < MAX_FIELDS ? createForm(schema, walk, depth + 1) : undefined;
  if (options.length > 0) Object.assign(field, { type: 'enum', options });
  else if (form) Object.assign(field, { type: 'object', form });
  if (typeof schema.minimum === 'number') field.min = schema.minimum;
  if (typeof schema.maximum === 'number') field.max = schema.maximum;
  const initial = outer.default as Json | undefined;
  if (initial !== undefined && initial !== null && validateField(field, initial).length === 0)
    field.default = initial;
  return field;
}

function createForm({ properties, required }: Schema, walk: Walk, depth: number): Form | undefined {
  const entries = Object.entries(isRecord(properties) ? properties : {});
  walk.fieldCount += entries.length;
  const requiredNames = new Set([required].flat());
  const requirements: string[][] = [];
  const fields = entries.map(([name, property]) => {
    const schema = resolve(property, walk);
    const field = createField(name, schema, walk, depth);
    if (!requiredNames.has(name)) return field.form && !field.list ? { ...field, optional: true } : field;
    // A required list has to be sent, but may be empty.
    if (field.list && !schema.minItems) return { default: [], ...field };
    requirements.push([name]);
    return field;
  });
  return fields.length > 0 ? { fields, requirements } : undefined;
}

/** Returns the form for a JSON Schema of an object, such as a tool's parameters. */
export function createSchemaForm(schema: unknown): Form | undefined {
  if (!isRecord(schema)) return undefined;
  const walk: Walk = { root: schema, fieldCount: 0, referencedLength: 0 };
  return createForm(resolve(schema, walk), walk, 0);
}
