import type { Json } from '../../common/json.ts';
import { isRecord } from '../../common/json.ts';
import type { Field, Form } from '../../forms/form.ts';
import {
  DURATION_UNITS,
  type DurationUnit,
  type FieldError,
  type FormValues,
  getDefaultValue,
  getValue,
  splitDuration,
  toListItemField,
  validateForm,
} from '../../forms/values.ts';

/** A field as the user has it on screen, which need not be a valid value yet. */
export interface Draft {
  /** Keeps a list's rows apart as they are added and removed. */
  key: number;
  /** What its control holds. For an `enum`, the choice's index. */
  text: string;
  unit?: DurationUnit;
  /** The rows of a list, or the fields of an object in their order. */
  parts: Draft[];
}

type Path = FieldError['path'];

let lastKey = 0;

export function draftsOf(form: Form, values: FormValues): Draft[] {
  return form.fields.map((field) => draftOf(field, getValue(values, field.name) ?? getDefaultValue(field)));
}

export function draftOf(field: Field, value: Json): Draft {
  const draft: Draft = { key: ++lastKey, text: '', parts: [] };
  if (field.list) {
    return {
      ...draft,
      parts: Array.isArray(value) ? value.map((item) => draftOf(toListItemField(field), item)) : [],
    };
  }
  if (field.form) return { ...draft, parts: draftsOf(field.form, isRecord(value) ? value : {}) };
  if (value === null) return draft;
  switch (field.type) {
    case 'duration': {
      const { amount, unit } = splitDuration(Number(value));
      return { ...draft, text: String(amount), unit };
    }
    case 'time':
      return { ...draft, text: localTime(new Date(Number(value))) };
    case 'enum':
      return { ...draft, text: String(field.options?.findIndex((option) => option.value === value)) };
    case 'json':
    case 'object':
      return { ...draft, text: JSON.stringify(value, null, 2) };
    default:
      return { ...draft, text: String(value) };
  }
}

/** In the form that `datetime-local` takes, with seconds only if there are any. */
function localTime(date: Date): string {
  const pad = (part: number, width = 2): string => String(part).padStart(width, '0');
  const day = `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
  const seconds = `:${pad(date.getSeconds())}.${pad(date.getMilliseconds(), 3)}`.replace(/(:00)?\.000$/, '');
  return `${day}T${pad(date.getHours())}:${pad(date.getMinutes())}${seconds}`;
}

/** The values that the drafts stand for, and all that is wrong with them. */
export function readDrafts(form: Form, drafts: Draft[]): { values: FormValues; problems: FieldError[] } {
  const unreadable: FieldError[] = [];

  function readForm({ fields }: Form, parts: Draft[], path: Path): FormValues {
    return Object.fromEntries(
      fields.map((field, index) => {
        const part = parts[index];
        return [field.name, (part && read(field, part, [...path, field.name])) ?? getDefaultValue(field)];
      }),
    );
  }

  function read(field: Field, draft: Draft, path: Path): Json {
    if (field.list)
      return draft.parts.map((part, index) => read(toListItemField(field), part, [...path, index]));
    if (field.form) return readForm(field.form, draft.parts, path);
    try {
      return parse(field, draft);
    } catch {
      unreadable.push({ path, message: `${field.label} must be JSON, such as {"name": "value"}.` });
      return null;
    }
  }

  const values = readForm(form, drafts, []);
  return { values, problems: [...unreadable, ...validateForm(form, values)] };
}

function parse(field: Field, { text, unit = 'minutes' }: Draft): Json {
  if (field.type === 'bool') return text === 'true';
  if (field.type === 'string' || field.type === 'text' || field.type === 'secret' || field.type === 'url') {
    // Emptying a text overrides its default; with none, it is simply unset.
    if (text === '' && field.default === undefined) return null;
    return field.type === 'url' ? text.trim() : text;
  }
  if (text.trim() === '') return null;
  switch (field.type) {
    case 'enum':
      return field.options?.[Number(text)]?.value ?? null;
    case 'duration':
      return Math.round(Number(text) * DURATION_UNITS[unit]);
    case 'time':
      return new Date(text).getTime();
    case 'integer':
    case 'number':
      return Number(text);
    default:
      return JSON.parse(text);
  }
}
