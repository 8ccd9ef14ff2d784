import { isRecord, type Json } from '../../../common/json.ts';
import type { Field, Form } from '../../../forms/form.ts';
import { validateField } from '../../../forms/validate.ts';
import {
  type FormValues,
  getDefaultValue,
  getValue,
  mapEntries,
  toListItemField,
} from '../../../forms/values.ts';
import { HIDDEN_SECRET } from '../../../protocol/limacharlie.ts';

/** Returns a form's first values: those of `source` that have a field's name and fit it, and else the defaults. */
export function prefill(form: Form, source: FormValues = {}): FormValues {
  return Object.fromEntries(
    form.fields.map((field) => [
      field.name,
      selectValue(field, getValue(source, field.name) ?? null) ?? getDefaultValue(field),
    ]),
  );
}

function selectValue(field: Field, value: Json): Json {
  const { form } = field;
  if (value === null || value === HIDDEN_SECRET) return null;
  if (field.list) {
    const items = Array.isArray(value) ? value : [value];
    return items.map((item) => selectValue(toListItemField(field), item)).filter((item) => item !== null);
  }
  if (form) {
    const selectObject = (item: Json): Json => prefill(form, isRecord(item) ? item : {});
    return !isRecord(value) ? null : field.key ? mapEntries(value, selectObject) : selectObject(value);
  }
  // Text that is not valid is still shown, so that the user can correct it.
  if (field.type === 'string' || field.type === 'text') {
    if (typeof value !== 'object') return String(value);
    return field.format === 'yaml' ? JSON.stringify(value, null, 2) : null;
  }
  return validateField(field, value).length === 0 ? value : null;
}
