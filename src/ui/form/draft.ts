import { errorMessage } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { isRecord } from '../../common/json.ts';
import { toPlaceholder } from '../../forms/credential.ts';
import { DURATION_UNITS, type DurationUnit, splitDuration } from '../../forms/duration.ts';
import type { Field, Form } from '../../forms/form.ts';
import { formatNumber, readNumber } from '../../forms/number-text.ts';
import { fromRows, toRows, toRowsField } from '../../forms/records.ts';
import { isSavedSecret } from '../../forms/saved-secret.ts';
import { type FieldError, prefixPaths, validateForm } from '../../forms/validate.ts';
import { type FormValues, getDefaultValue, getValue, toListItemField } from '../../forms/values.ts';
import { completeWebAddress } from '../../forms/web-address.ts';
import { listOriginChoices, type NetworkAccess } from './network-access.ts';

/** A field's content as it is on screen, which may not be a valid value yet. */
export interface Draft {
  /** Identifies a list's row while rows are added and removed. */
  key: number;
  /** The control's text. For an `enum`, it is the index of the selected option. */
  text: string;
  unit?: DurationUnit;
  /** For a `credential` that is being entered, with the origins that the user has ticked or unticked. */
  secret?: string;
  origins?: Record<string, boolean>;
  /** For a `secret` that the server holds: what stands for it while `text` is empty. */
  saved?: string;
  /** The rows of a list or record, or the fields of an object in their order. */
  children: Draft[];
}

/** A credential that the server does not have yet. */
export interface EnteredCredential {
  /** What stands for it in the form's values until then. */
  temporaryValue: string;
  label: string;
  secret: string;
  origins: string[];
}

const MIN_SECRET_LENGTH = 4;

type Path = FieldError['path'];

let lastKey = 0;

export function createDrafts(form: Form, values: FormValues): Draft[] {
  return form.fields.map((field) =>
    createDraft(field, getValue(values, field.name) ?? getDefaultValue(field)),
  );
}

/** Returns a row to start with, if the form begins with a list of addresses that is empty. */
export function createFirstRow({ fields: [field] }: Form, initial: FormValues): Draft | undefined {
  const hasAddress = field?.type === 'url' || field?.form?.fields.some(({ type }) => type === 'url');
  if (
    !field?.list ||
    !hasAddress ||
    createDraft(field, getValue(initial, field.name) ?? getDefaultValue(field)).children.length > 0
  )
    return undefined;
  const item = toListItemField(field);
  return createDraft(item, getDefaultValue(item));
}

export function createDraft(field: Field, value: Json): Draft {
  const draft: Draft = { key: ++lastKey, text: '', children: [] };
  if (field.list) {
    const items = Array.isArray(value) ? value : [];
    // A checklist has no box for a choice that has been withdrawn, so the user could never clear it.
    const shown = items.filter(
      (item) => field.display !== 'checklist' || field.options?.some((option) => option.value === item),
    );
    return { ...draft, children: shown.map((item) => createDraft(toListItemField(field), item)) };
  }
  if (field.key) return createDraft(toRowsField(field), toRows(field, value));
  if (field.type === 'secret' && isSavedSecret(value)) return { ...draft, saved: value };
  if (field.form) return { ...draft, children: createDrafts(field.form, isRecord(value) ? value : {}) };
  if (value === null) return draft;
  // A value that was saved for an earlier version of the field may have any type.
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  const number = Number(text);
  if (['duration', 'integer', 'number', 'time'].includes(field.type) && Number.isNaN(number))
    return { ...draft, text };
  switch (field.type) {
    case 'duration': {
      const { amount, unit } = splitDuration(number);
      return { ...draft, text: formatNumber(amount), unit };
    }
    case 'integer':
    case 'number':
      return { ...draft, text: formatNumber(number) };
    case 'time':
      return { ...draft, text: formatLocalTime(new Date(number)) };
    case 'enum':
      return { ...draft, text: String(field.options?.findIndex((option) => option.value === value)) };
    case 'json':
    case 'object':
      return { ...draft, text: JSON.stringify(value, null, 2) };
    default:
      return { ...draft, text };
  }
}

/** Formats a date for a `datetime-local` input, with seconds only if they are not zero. */
function formatLocalTime(date: Date): string {
  const pad = (value: number, width = 2): string => String(value).padStart(width, '0');
  const day = `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
  const seconds = `:${pad(date.getSeconds())}.${pad(date.getMilliseconds(), 3)}`.replace(/(:00)?\.000$/, '');
  return `${day}T${pad(date.getHours())}:${pad(date.getMinutes())}${seconds}`;
}

/** Returns the addresses in these fields, or if there are none, those of the object around them. */
export function listAddresses(form: Form, drafts: Draft[], outer: string[] = []): string[] {
  function visit(field: Field, draft: Draft): string[] {
    if (field.list) return draft.children.flatMap((child) => visit(toListItemField(field), child));
    if (field.key) return visit(toRowsField(field), draft);
    if (field.form) return listAddresses(field.form, draft.children);
    return field.type === 'url' && draft.text ? [completeWebAddress(draft.text)] : [];
  }
  const own = drafts.flatMap((draft, index) => (form.fields[index] ? visit(form.fields[index], draft) : []));
  return own.length > 0 ? own : outer;
}

/** Converts drafts to values, and returns every parsing and validation problem. */
export function readDrafts(
  form: Form,
  drafts: Draft[],
  access?: NetworkAccess,
): { values: FormValues; problems: FieldError[]; credentials: EnteredCredential[] } {
  const credentials: EnteredCredential[] = [];
  const parseErrors: FieldError[] = [];

  function readForm(part: Form, children: Draft[], path: Path, outer: string[]): FormValues {
    const addresses = listAddresses(part, children, outer);
    return Object.fromEntries(
      part.fields.map((field, index) => {
        const child = children[index];
        return [
          field.name,
          (child && read(field, child, [...path, field.name], addresses)) ?? getDefaultValue(field),
        ];
      }),
    );
  }

  function readCredential({ label }: Field, draft: Draft, path: Path, addresses: string[]): Json {
    const secret = draft.secret?.trim();
    if (draft.text || !secret || !access) return draft.text || null;
    const choices = listOriginChoices(access, addresses, draft.origins);
    const origins = choices.flatMap(([origin, isChosen]) => (isChosen ? origin : []));
    const report = (message: string): number => parseErrors.push({ path, message });
    if (secret.length < MIN_SECRET_LENGTH)
      report(`${label} must be at least ${MIN_SECRET_LENGTH} characters.`);
    else if (choices.length === 0) report('Enter the address that it is for.');
    else if (origins.length === 0) report('Choose where it may be sent.');
    const temporaryValue = toPlaceholder(String(draft.key).padStart(32, '0'));
    credentials.push({ temporaryValue, label, secret, origins });
    return temporaryValue;
  }

  function read(field: Field, draft: Draft, path: Path, addresses: string[]): Json {
    if (field.list) {
      return draft.children.map((child, index) =>
        read(toListItemField(field), child, [...path, index], addresses),
      );
    }
    if (field.key) {
      const { record, problems } = fromRows(field, read(toRowsField(field), draft, path, addresses));
      parseErrors.push(...path.reduceRight((all, step) => prefixPaths(step, all), problems));
      return record;
    }
    if (field.form) return readForm(field.form, draft.children, path, addresses);
    if (field.type === 'credential') return readCredential(field, draft, path, addresses);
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

  const values = readForm(form, drafts, [], []);
  return { values, credentials, problems: [...parseErrors, ...validateForm(form, values)] };
}

function parse(field: Field, { text, saved, unit = 'minutes' }: Draft): Json {
  if (saved && text === '') return saved;
  if (field.type === 'bool') return text === 'true';
  if (field.type === 'string' || field.type === 'text' || field.type === 'secret' || field.type === 'url') {
    // An empty text overrides the field's default. If there is no default, it means that the field is unset.
    if (text === '' && field.default === undefined) return null;
    if (field.type === 'url') return completeWebAddress(text);
    return field.type === 'string' && field.format ? text.trim() : text;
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
