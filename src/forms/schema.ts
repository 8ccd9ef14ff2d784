import * as z from 'zod/mini';
import type { Json } from '../common/json.ts';
import { DURATION_UNITS } from './duration.ts';
import { FIELD_TYPES, type Field, type Form } from './form.ts';
import { validateField } from './validate.ts';
import { toLabel } from './values.ts';

/** Other names for the field types, LimaCharlie's among them. */
const TYPE_ALIASES = {
  boolean: 'bool',
  int: 'integer',
  float: 'number',
  select: 'enum',
  complex_enum: 'enum',
  password: 'secret',
  textarea: 'text',
  yaml: 'text',
  code: 'text',
  sid: 'string',
  domain: 'string',
  tag: 'string',
  list: 'string',
} as const;

const TYPES: Record<string, Field['type']> = {
  ...Object.fromEntries(FIELD_TYPES.map((type) => [type, type])),
  ...TYPE_ALIASES,
};

const text = z.optional(z.string('must be text'));
const number = z.optional(z.number('must be a number'));
const flag = z.optional(z.boolean('must be true or false'));
const bound = z.optional(z.union([z.number(), z.string()], 'must be a number'));
const type = z.optional(z.enum(Object.keys(TYPES), `must be one of ${FIELD_TYPES.join(', ')}`));
const choice = z.union([z.string(), z.number()]);
const choices = z.optional(
  z.array(
    z.union([choice, z.object({ value: choice, label: text })], 'must be text, a number, or {value, label}'),
    'must be a list',
  ),
);
const requirements = z.optional(
  z.array(z.union([z.array(z.string()), z.string()], 'must be a list of field names'), 'must be a list'),
);

/** Each of LimaCharlie's keys is followed by the plain one that means the same. */
const flatField = z.object({
  data_type: type,
  type,
  default_value: z.optional(z.unknown()),
  default: z.optional(z.unknown()),
  display_index: number,
  order: number,
  enum_values: choices,
  complex_enum_values: choices,
  options: choices,
  is_list: flag,
  list: flag,
  filter: z.optional(z.object({ min: bound, max: bound }, 'must be an object')),
  min: bound,
  max: bound,
  label: text,
  description: text,
  placeholder: text,
  required: flag,
});

/** A form as a manifest declares it. */
export interface DeclaredForm {
  fields: Record<string, DeclaredField>;
  requirements?: (string[] | string)[];
}

interface DeclaredField extends z.infer<typeof flatField>, Partial<DeclaredForm> {
  object?: DeclaredForm;
}

const declaredFields: z.ZodMiniType<DeclaredForm['fields'], DeclaredForm['fields']> = z.lazy(() =>
  z.record(
    z.string(),
    z.object(
      { ...flatField.shape, object: z.optional(declared), fields: z.optional(declaredFields), requirements },
      'must be an object, such as {"data_type": "string"}',
    ),
    'must be an object that holds each field under its name',
  ),
);

const declared = z.object({ fields: declaredFields, requirements }, 'must be an object with "fields"');

type ReportIssue = (path: (string | number)[], message: string) => void;

/** Reads a manifest's `settings`, or a command's `form`. */
export const formSchema: z.ZodMiniType<Form, DeclaredForm> = z.pipe(
  declared,
  z.transform((input, { issues }) =>
    toForm(input, (path, message) => issues.push({ code: 'custom', input, path, message })),
  ),
);

function toForm({ fields, requirements = [] }: DeclaredForm, report: ReportIssue): Form {
  const groups = requirements.map((group) => [group].flat()).filter((group) => group.length > 0);
  for (const name of groups.flat()) {
    if (!Object.hasOwn(fields, name)) report(['requirements'], `names "${name}", which is not a field`);
  }
  const getOrder = (field: DeclaredField): number => field.display_index ?? field.order ?? Number.MAX_VALUE;
  const ordered = Object.entries(fields).sort(([, a], [, b]) => getOrder(a) - getOrder(b));
  return {
    fields: ordered.map(([name, field]) =>
      toField(name, field, (path, message) => report(['fields', name, ...path], message)),
    ),
    requirements: [...groups, ...ordered.filter(([, field]) => field.required).map(([name]) => [name])],
  };
}

function toField(name: string, raw: DeclaredField, report: ReportIssue): Field {
  const options = raw.enum_values ?? raw.complex_enum_values ?? raw.options;
  const nested = raw.object ?? (raw.fields && { fields: raw.fields, requirements: raw.requirements });
  const typeName = raw.data_type ?? raw.type ?? (options ? 'enum' : nested ? 'object' : 'string');
  const field: Field = {
    name,
    type: TYPES[typeName] ?? 'string',
    list: raw.is_list ?? raw.list ?? typeName === 'list',
    label: raw.label || toLabel(name),
    description: raw.description ?? '',
  };
  if (raw.placeholder) field.placeholder = raw.placeholder;
  if (field.type === 'enum') {
    if (!options?.length) report(['enum_values'], 'must list the choices of an enum');
    field.options = (options ?? []).map((option) => {
      const { value, label } = typeof option === 'object' ? option : { value: option, label: undefined };
      return { value, label: label ?? String(value) };
    });
  }
  if (field.type === 'object' && nested) {
    field.form = toForm(nested, (path, message) => report(raw.object ? ['object', ...path] : path, message));
  }
  for (const side of ['min', 'max'] as const) {
    const limit = toMilliseconds(field, raw[side] ?? raw.filter?.[side]);
    if (typeof limit === 'number') field[side] = limit;
    else if (limit !== undefined) report([side], 'must be a number');
  }
  if (Number(field.min) > Number(field.max)) report(['min'], 'must not be above "max"');

  const initial = toMilliseconds(field, (raw.default_value ?? raw.default) as Json | undefined);
  if (initial !== undefined && initial !== null) {
    field.default = initial;
    const key = raw.default_value === undefined ? 'default' : 'default_value';
    for (const { message } of validateField(field, initial)) {
      report([key], `does not fit: ${message.replace(/\.$/, '')}`);
    }
  }
  return field;
}

/** Lets a manifest write a duration as `"25m"`, and a time as an ISO date. Anything else passes through. */
function toMilliseconds(field: Field, value: Json | undefined): Json | undefined {
  if (Array.isArray(value)) return value.map((item) => toMilliseconds(field, item) ?? null);
  if (typeof value !== 'string') return value;
  if (field.type === 'time' && /^\d{4}-\d\d-\d\d/.test(value) && Date.parse(value)) return Date.parse(value);
  const [, amount, letter] = (field.type === 'duration' && value.match(/^(\d+(?:\.\d+)?) ?([dhms])$/)) || [];
  const unit = Object.entries(DURATION_UNITS).find(([unitName]) => unitName[0] === letter);
  return unit ? Math.round(Number(amount) * unit[1]) : value;
}
