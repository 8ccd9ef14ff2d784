import type { Json } from '../common/json.ts';
import { isRecord } from '../common/json.ts';
import { isPlaceholder } from './credential.ts';
import { splitDuration } from './duration.ts';
import type { Field, Form } from './form.ts';
import { findUnmetFormat } from './text-formats.ts';
import { type FormValues, getValue, hasValue, isEntered, toListItemField } from './values.ts';

export interface FieldError {
  /** Field names and list indexes, from the top of the form. */
  path: (string | number)[];
  /** A sentence that names the field by its label. */
  message: string;
}

const MAX_TIME_MS = 8.64e15;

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
