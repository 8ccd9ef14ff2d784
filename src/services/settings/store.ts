import { DeskshopError } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import { recordSize } from '../../common/record-size.ts';
import type { Field, Form } from '../../forms/form.ts';
import {
  containsSecret,
  type FormValues,
  findUnmetRequirements,
  getDefaultValue,
  getValue,
  validateField,
  validateForm,
} from '../../forms/values.ts';
import type { BundleData, Space } from '../../store/types.ts';
import type { ViewTarget } from '../types.ts';

/** The settings of one copy of a bundle. */
export interface SettingsStore {
  /** Every field. One that is unset, or no longer fits the form, has its default. */
  read(): FormValues;
  /** Changes the given fields, all or none. `null` returns a field to its default. */
  write(changes: FormValues): void;
  /** Tells of changes through any other store. */
  onChange(listener: () => void): void;
  close(): void;
}

/** Each field is a record of its own, so two tabs that change different fields keep both changes. */
export async function openSettings(data: BundleData, target: ViewTarget, form: Form): Promise<SettingsStore> {
  const [plain, secret] = await Promise.all([
    data.open(target.slug, `settings/v1/${target.cardId}`),
    data.open(target.slug, `secrets/v1/${target.cardId}`),
  ]);
  // The second place holds a value from before an update made the field secret, or plain.
  const placesOf = (field: Field): [Space, Space] =>
    containsSecret(field) ? [secret, plain] : [plain, secret];

  function read(): FormValues {
    return Object.fromEntries(
      form.fields.map((field) => {
        const [home, former] = placesOf(field);
        const value = tryParseJson(home.values.get(field.name) ?? former.values.get(field.name));
        const fits = value !== undefined && value !== null && validateField(field, value).length === 0;
        return [field.name, fits ? value : getDefaultValue(field)];
      }),
    );
  }

  function check(changes: FormValues): void {
    const before = read();
    const reset = form.fields.filter(({ name }) => getValue(changes, name) === null);
    const after = {
      ...before,
      ...changes,
      ...Object.fromEntries(reset.map((f) => [f.name, getDefaultValue(f)])),
    };
    // Required fields may be filled in one at a time, but not emptied again.
    const excused = findUnmetRequirements(form, before).map(({ message }) => message);
    const problems = validateForm(form, after).filter(
      ({ path, message }) =>
        !excused.includes(message) && (path.length === 1 || Object.hasOwn(changes, path[0] ?? '')),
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
      const [home, former] = placesOf(field);
      return [
        { space: former, key: field.name, text: undefined },
        { space: home, key: field.name, text: value === null ? undefined : JSON.stringify(value) },
      ];
    });
    // Whatever frees room goes first, so that every write fits if the whole does.
    const steps = writes
      .filter(({ space, key, text }) => space.values.get(key) !== text)
      .map((step) => ({
        ...step,
        growth: recordSize(step.key, step.text) - recordSize(step.key, step.space.values.get(step.key)),
      }))
      .sort((a, b) => a.growth - b.growth);
    const growth = steps.reduce((sum, step) => sum + step.growth, 0);
    if (
      growth > Math.max(plain.freeSpace(), 0) ||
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
