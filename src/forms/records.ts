// A record is edited and shown as a list of objects, each of which has its key as the first field.
import { isRecord, type Json } from '../common/json.ts';
import type { Field } from './form.ts';
import { type FieldError, validateField } from './validate.ts';
import type { FormValues } from './values.ts';

export function toRowsField({ key, ...field }: Field): Field {
  if (!key || !field.form) return field;
  const { fields, requirements } = field.form;
  const form = { ...field.form, fields: [key, ...fields], requirements: [[key.name], ...requirements] };
  return { ...field, list: true, default: undefined, form };
}

export function toRows({ key }: Field, record: Json): FormValues[] {
  if (!key || !isRecord(record)) return [];
  return Object.entries(record).map(([name, item]) => ({ ...(isRecord(item) && item), [key.name]: name }));
}

/** The paths of the problems begin with the index of a row. */
export function fromRows(field: Field, rows: Json): { record: FormValues; problems: FieldError[] } {
  const { name = '', label } = field.key ?? {};
  const problems = validateField(toRowsField(field), rows);
  const entries = new Map<string, Json>();
  for (const [index, { [name]: key, ...item }] of (rows as FormValues[]).entries()) {
    if (typeof key !== 'string') continue;
    if (entries.has(key)) problems.push({ path: [index, name], message: `${label} "${key}" is used twice.` });
    entries.set(key, item);
  }
  return { record: Object.fromEntries(entries), problems };
}
