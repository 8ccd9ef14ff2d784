import { DeskshopError } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import { recordSize } from '../../common/record-size.ts';
import type { Field, Form } from '../../forms/form.ts';
import { findUnmetRequirements, validateField, validateForm } from '../../forms/validate.ts';
import { containsSecret, type FormValues, getDefaultValue, getValue } from '../../forms/values.ts';
import { SECRETS_PREFIX, SETTINGS_PREFIX } from '../../protocol/data-keys.ts';
import type { BundleData, Space } from '../../store/types.ts';
import type { ViewTarget } from '../types.ts';

/** The settings of one card, app or scene. */
export interface SettingsStore {
  /**
   * Returns the value of every field. A field that is unset, or whose value is no longer valid, has its
   * default.
   */
  read(): FormValues;
  /** Changes the given fields, all or none. `null` resets a field to its default. */
  write(changes: FormValues): void;
  /** Calls `listener` after a change that was made through another store. */
  onChange(listener: () => void): void;
  close(): void;
}

/** Each field is a separate record, so two tabs that change different fields keep both changes. */
export async function openSettings(data: BundleData, target: ViewTarget, form: Form): Promise<SettingsStore> {
  const [plain, secret] = await Promise.all([
    data.open(target.slug, SETTINGS_PREFIX + target.cardId),
    data.open(target.slug, SECRETS_PREFIX + target.cardId),
  ]);
  // The second space may still hold the value, if an update changed whether the field is secret.
  const getSpaces = (field: Field): [Space, Space] =>
    containsSecret(field) ? [secret, plain] : [plain, secret];

  function read(): FormValues {
    return Object.fromEntries(
      form.fields.map((field) => {
        const [current, previous] = getSpaces(field);
        const value = tryParseJson(current.values.get(field.name) ?? previous.values.get(field.name));
        const isValid = value !== undefined && value !== null && validateField(field, value).length === 0;
        return [field.name, isValid ? value : getDefaultValue(field)];
      }),
    );
  }

  function check(changes: FormValues): void {
    const before = read();
    const reset = form.fields.filter(({ name }) => getValue(changes, name) === null);
    const after = {
      ...before,
      ...changes,
      ...Object.fromEntries(reset.map((field) => [field.name, getDefaultValue(field)])),
    };
    // Required fields may be filled in one at a time, but not emptied again.
    const alreadyUnmet = findUnmetRequirements(form, before).map(({ message }) => message);
    const problems = validateForm(form, after).filter(
      ({ path, message }) =>
        !alreadyUnmet.includes(message) && (path.length === 1 || Object.hasOwn(changes, path[0] ?? '')),
    );
    if (problems.length > 0) {
      throw new DeskshopError('invalid_arguments', problems.map(({ message }) => message).join(' '));
    }
  }

  function write(changes: FormValues): void {
    check(changes);
    const writes = form.fields.flatMap((field) => {
      const value = getValue(changes, field.name);
      if (value === undefined) return [];
      const [current, previous] = getSpaces(field);
      return [
        { space: previous, key: field.name, text: undefined },
        { space: current, key: field.name, text: value === null ? undefined : JSON.stringify(value) },
      ];
    });
    // Writes that free space go first, so that each write fits if the total does.
    const steps = writes
      .filter(({ space, key, text }) => space.values.get(key) !== text)
      .map((step) => ({
        ...step,
        growth: recordSize(step.key, step.text) - recordSize(step.key, step.space.values.get(step.key)),
      }))
      .sort((a, b) => a.growth - b.growth);
    const growth = steps.reduce((sum, step) => sum + step.growth, 0);
    if (
      growth > Math.max(plain.getFreeSpace(), 0) ||
      !steps.every(({ space, key, text }) => space.write(key, text))
    ) {
      throw new DeskshopError('quota_exceeded', "These settings do not fit: this bundle's storage is full.");
    }
  }

  for (const field of form.fields.filter(containsSecret)) {
    const exposed = plain.values.get(field.name);
    if (exposed && (secret.values.has(field.name) || secret.write(field.name, exposed))) {
      plain.write(field.name, undefined);
    }
  }

  return {
    read,
    write,
    onChange(listener) {
      plain.onChange(listener);
      secret.onChange(listener);
    },
    close() {
      plain.close();
      secret.close();
    },
  };
}
