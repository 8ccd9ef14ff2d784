import { errorMessage } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { isRecord } from '../../common/json.ts';
import type { Field, Form } from '../../forms/form.ts';
import { formatNumber, readNumber } from '../../forms/number-text.ts';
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

/** A field's content as it is on screen, which may not be a valid value yet. */
export interface Draft {
  /** Identifies a list's row while rows are added and removed. */
  key: number;
  /** The control's text. For an `enum`, it is the index of the selected option. */
  text: string;
  unit?: DurationUnit;
  /** The rows of a list, or the fields of an object in their order. */
  children: Draft[];
}

type Path = FieldError['path'];

let lastKey = 0;

export function createDrafts(form: Form, values: FormValues): Draft[] {
  return form.fields.map((field) =>
    createDraft(field, getValue(values, field.name) ?? getDefaultValue(field)),
  );
}

export function createDraft(field: Field, value: Json): Draft {
  const draft: Draft = { key: ++lastKey, text: '', children: [] };
  if (field.list) {
    return {
      ...draft,
      children: Array.isArray(value) ? value.map((item) => createDraft(toListItemField(field), item)) : [],
    };
  }
  if (field.form) return { ...draft, children: createDrafts(field.form, isRecord(value) ? value : {}) };
  if (value === null) return draft;
  switch (field.type) {
    case 'duration': {
      const { amount, unit } = splitDuration(Number(value));
      return { ...draft, text: formatNumber(amount), unit };
    }
    case 'integer':
    case 'number':
      return { ...draft, text: formatNumber(Number(value)) };
    case 'time':
      return { ...draft, text: formatLocalTime(new Date(Number(value))) };
    case 'enum':
      return { ...draft, text: String(field.options?.findIndex((option) => option.value === value)) };
    case 'json':
    case 'object':
      return { ...draft, text: JSON.stringify(value, null, 2) };
    default:
      return { ...draft, text: String(value) };
  }
}

/** Formats a date for a `datetime-local` input, with seconds only if they are not zero. */
function formatLocalTime(date: Date): string {
  const pad = (value: number, width = 2): string => String(value).padStart(width, '0');
  const day = `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
  const seconds = `:${pad(date.getSeconds())}.${pad(date.getMilliseconds(), 3)}`.replace(/(:00)?\.000$/, '');
  return `${day}T${pad(date.getHours())}:${pad(date.getMinutes())}${seconds}`;
}

/** Converts drafts to values, and returns every parsing and validation problem. */
export function readDrafts(form: Form, drafts: Draft[]): { values: FormValues; problems: FieldError[] } {
  const parseErrors: FieldError[] = [];

  function readForm({ fields }: Form, children: Draft[], path: Path): FormValues {
    return Object.fromEntries(
      fields.map((field, index) => {
        const child = children[index];
        return [field.name, (child && read(field, child, [...path, field.name])) ?? getDefaultValue(field)];
      }),
    );
  }

  function read(field: Field, draft: Draft, path: Path): Json {
    if (field.list) {
      return draft.children.map((child, index) => read(toListItemField(field), child, [...path, index]));
    }
    if (field.form) return readForm(field.form, draft.children, path);
    try {
      return parse(field, draft);
    } catch (error) {
      const isJson = field.type === 'json' || field.type === 'object';
      const message = isJson
        ? `${field.label} must be JSON, such as {"name": "value"}.`
        : `${errorMessage(error).replace(/\.$/, '')}.`;
      parseErrors.push({ path, message });
      return null;
    }
  }

  const values = readForm(form, drafts, []);
  return { values, problems: [...parseErrors, ...validateForm(form, values)] };
}

function parse(field: Field, { text, unit = 'minutes' }: Draft): Json {
  if (field.type === 'bool') return text === 'true';
  if (field.type === 'string' || field.type === 'text' || field.type === 'secret' || field.type === 'url') {
    // An empty text overrides the field's default. If there is no default, it means that the field is unset.
    if (text === '' && field.default === undefined) return null;
    return field.type === 'url' ? text.trim() : text;
  }
  if (text.trim() === '') return null;
  switch (field.type) {
    case 'enum':
      return field.options?.[Number(text)]?.value ?? null;
    case 'duration':
      return Math.round(readNumber(text) * DURATION_UNITS[unit]);
    case 'time':
      return new Date(text).getTime();
    case 'integer':
    case 'number':
      return readNumber(text);
    default:
      return JSON.parse(text);
  }
}
