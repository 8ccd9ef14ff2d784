import type { Json } from '../common/json.ts';
import { isRecord } from '../common/json.ts';
import { isPlaceholder } from './credential.ts';
import type { Field, Form } from './form.ts';
import { findUnmetFormat } from './text-formats.ts';

export type FormValues = Record<string, Json>;

export interface FieldError {
  /** Field names and list indexes, from the top of the form. */
  path: (string | number)[];
  /** A sentence that names the field by its label. */
  message: string;
}

const MAX_TIME_MS = 8.64e15;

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
function hasValue(field: Field | undefined, value: Json | undefined): boolean {
  return field?.key && isRecord(value) ? Object.keys(value).length > 0 : isFilled(value);
}

/** True if the value is more than what a form holds before anything is entered. */
export function isEntered(field: Field, value: Json | undefined): boolean {
  if (field.form && !field.key && isRecord(value))
    return field.form.fields.some((child) => isEntered(child, getValue(value, child.name)));
  return hasValue(field, value) && JSON.stringify(value) !== JSON.stringify(getDefaultValue(field));
}

/** Returns every error in a form's values. */
export function validateForm(form: Form, values: FormValues): FieldError[] {
  const unknown = Object.keys(values).filter((name) => !form.fields.some((field) => field.name === name));
  return [
    ...unknown.map((name) => ({ path: [name], message: `There is no field "${name}".` })),
    ...form.fields.flatMap((field) =>
      prefixPaths(field.name, validateField(field, getValue(values, field.name))),
    ),
    ...findUnmetRequirements(form, values),
  ];
}

export function findUnmetRequirements(form: Form, values: FormValues): FieldError[] {
  const find = (name: string): Field | undefined => form.fields.find((field) => field.name === name);
  return form.requirements.flatMap((names) => {
    const path = names.slice(0, 1);
    const labels = names.map((name) => find(name)?.label ?? name).join(' or ');
    if (!names.some((name) => hasValue(find(name), getValue(values, name))))
      return { path, message: `Fill in ${labels}.` };
    const entered = form.fields.filter(
      (field) =>
        form.exclusive && names.includes(field.name) && isEntered(field, getValue(values, field.name)),
    );
    return entered.length > 1 ? { path, message: `Fill in only one of ${labels}.` } : [];
  });
}

/** Returns every error in one field's value. An unset value is always valid. */
export function validateField(field: Field, value: Json | undefined): FieldError[] {
  if (value === undefined || value === null) return [];
  const toErrors = (expected: string): FieldError[] => [
    { path: [], message: `${field.label} must be ${expected}.` },
  ];
  if (field.list) {
    if (!Array.isArray(value)) return toErrors('a list');
    return value.flatMap((item, index) =>
      prefixPaths(
        index,
        item === null ? toErrors('filled in, or removed') : validateField(toListItemField(field), item),
      ),
    );
  }
  const { key, form } = field;
  if (key && isRecord(value)) {
    return Object.entries(value).flatMap(([name, item]) =>
      prefixPaths(name, [...validateField(key, name), ...validateField({ ...field, key: undefined }, item)]),
    );
  }
  if (form && isRecord(value)) {
    const isSkipped = field.optional && !isEntered(field, value);
    return validateForm(isSkipped ? { ...form, requirements: [] } : form, value);
  }
  const expected = findUnmetExpectation(field, value);
  return expected ? toErrors(expected) : [];
}

export function prefixPaths(key: string | number, problems: FieldError[]): FieldError[] {
  return problems.map(({ path, message }) => ({ path: [key, ...path], message }));
}

function findUnmetExpectation(field: Field, value: Json): string | undefined {
  switch (field.type) {
    case 'string':
    case 'text':
    case 'secret':
      return typeof value === 'string'
        ? (findUnmetFormat(field.format, value) ??
            findUnmetBound(field, value.length, (n) => `${n} characters`))
        : 'text';
    case 'credential':
      return isPlaceholder(value) ? undefined : 'entered by the user, in the settings';
    case 'url':
      return value === '' || isHttpUrl(value) ? undefined : 'a web address, such as https://example.com';
    case 'integer':
      return Number.isSafeInteger(value) ? findUnmetBound(field, Number(value), String) : 'a whole number';
    case 'number':
      return Number.isFinite(value) ? findUnmetBound(field, Number(value), String) : 'a number';
    case 'duration':
      return Number.isSafeInteger(value) && Number(value) >= 0
        ? findUnmetBound(field, Number(value), (n) => splitDuration(n).text)
        : 'a length of time, zero or more';
    case 'time':
      return typeof value === 'number' && Math.abs(value) <= MAX_TIME_MS
        ? findUnmetBound(field, value, (n) => new Date(n).toLocaleString())
        : 'a date and time';
    case 'bool':
      return typeof value === 'boolean' ? undefined : 'true or false';
    case 'enum':
      return field.options?.some((option) => option.value === value)
        ? undefined
        : `one of ${field.options?.map((option) => option.label).join(', ')}`;
    case 'object':
      return isRecord(value) ? undefined : 'an object';
    case 'json':
      return undefined;
  }
}

function findUnmetBound(
  { min, max }: Field,
  n: number,
  format: (bound: number) => string,
): string | undefined {
  if (min !== undefined && n < min) return `at least ${format(min)}`;
  if (max !== undefined && n > max) return `at most ${format(max)}`;
  return undefined;
}

export function isHttpUrl(value: Json): boolean {
  return typeof value === 'string' && /^https?:\/\/\S+$/i.test(value) && URL.canParse(value);
}

/** In milliseconds, largest first. */
export const DURATION_UNITS = { days: 86_400_000, hours: 3_600_000, minutes: 60_000, seconds: 1000 };

export type DurationUnit = keyof typeof DURATION_UNITS;

/** Expresses a duration in the largest unit that yields a whole number. */
export function splitDuration(milliseconds: number): { amount: number; unit: DurationUnit; text: string } {
  const units = Object.keys(DURATION_UNITS) as DurationUnit[];
  const unit = units.find((name) => milliseconds && milliseconds % DURATION_UNITS[name] === 0) ?? 'seconds';
  const amount = milliseconds / DURATION_UNITS[unit];
  return { amount, unit, text: `${amount} ${amount === 1 ? unit.slice(0, -1) : unit}` };
}
