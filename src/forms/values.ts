import type { Json } from '../common/json.ts';
import { isRecord } from '../common/json.ts';
import type { Field, Form } from './form.ts';

export type FormValues = Record<string, Json>;

/** Reads an own property only, so that a field may be called `constructor`. */
export function getValue(values: FormValues, name: string): Json | undefined {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}

/** Returns the value that a field has until it is set. */
export function getDefaultValue(field: Field): Json {
  if (field.default !== undefined) return field.default;
  if (field.list) return [];
  if (field.form) return field.key ? {} : getDefaultValues(field.form);
  return field.type === 'bool' ? false : null;
}

export function getDefaultValues(form: Form): FormValues {
  return Object.fromEntries(form.fields.map((field) => [field.name, getDefaultValue(field)]));
}

export function isRequired(form: Form, field: Field): boolean {
  return form.requirements.some((names) => names.length === 1 && names[0] === field.name);
}

/** Leaves out what was not filled in and is not required, because a remote function may refuse `null` or an empty list. */
export function omitUnset(form: Form, values: FormValues): FormValues {
  const entries = form.fields.flatMap((field): [string, Json][] => {
    const value = getValue(values, field.name) ?? null;
    const isJson = !field.list && !field.form && (field.type === 'json' || field.type === 'object');
    // Even an empty value was meant, if it replaces a default or was typed as JSON.
    const isMeant = value !== null && (field.default !== undefined || isJson);
    if (!hasValue(field, value) && !isRequired(form, field) && !isMeant) return [];
    const { form: nested } = field;
    const trimObject = (item: Json): Json => (nested && isRecord(item) ? omitUnset(nested, item) : item);
    const trim = (item: Json): Json => (field.key ? mapEntries(item, trimObject) : trimObject(item));
    return [[field.name, Array.isArray(value) ? value.map(trim) : trim(value)]];
  });
  return Object.fromEntries(entries);
}

/** Changes each value of a record. Anything else passes through. */
export function mapEntries(record: Json, change: (value: Json, key: string) => Json): Json {
  if (!isRecord(record)) return record;
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

/** Derives a label for a field that has none: `api_key` and `apiKey` both become "Api key". */
export function toLabel(name: string): string {
  const words = name.replace(/[_-]+|(?<=[a-z\d])(?=[A-Z])/g, ' ').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Returns the field that describes one item of a list field. */
export function toListItemField(field: Field): Field {
  return { ...field, list: false, default: undefined };
}

export function containsSecret(field: Field): boolean {
  return field.type === 'secret' || (field.form?.fields.some(containsSecret) ?? false);
}

function isFilled(value: Json | undefined): boolean {
  if (typeof value === 'string') return value.trim() !== '';
  if (Array.isArray(value)) return value.length > 0;
  if (isRecord(value)) return Object.values(value).some(isFilled);
  return value !== undefined && value !== null;
}

/** A record's keys are content, even if there is nothing under them. */
export function hasValue(field: Field | undefined, value: Json | undefined): boolean {
  return field?.key && isRecord(value) ? Object.keys(value).length > 0 : isFilled(value);
}

/** True if the value is more than what a form holds before anything is entered. */
export function isEntered(field: Field, value: Json | undefined): boolean {
  if (field.form && !field.key && isRecord(value))
    return field.form.fields.some((child) => isEntered(child, getValue(value, child.name)));
  return hasValue(field, value) && JSON.stringify(value) !== JSON.stringify(getDefaultValue(field));
}
