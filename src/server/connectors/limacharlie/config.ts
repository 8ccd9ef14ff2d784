// A user's configuration is one encrypted value, so that its secrets and the rest always change together.
import { createHmac, randomUUID } from 'node:crypto';
import { DeskshopError } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import { isSavedSecret, REMOVED_SECRET, SAVED_SECRET_PREFIX } from '../../../forms/saved-secret.ts';
import { type FieldError, validateField } from '../../../forms/validate.ts';
import { type FormValues, getValue } from '../../../forms/values.ts';
import type { SchemaField, SchemaObject } from '../../../protocol/limacharlie.ts';
import type { SecretStore } from '../connector.ts';
import { applyDefaults, mapValues } from './check-values.ts';
import { listSecrets } from './secrets.ts';

const SECRET_NAME = 'config';
const FORMAT = 1;
/** This is the most that the server encrypts as one value. */
const MAX_LENGTH = 64 * 1024;

interface StoredConfig {
  version: number;
  /** Keeps a marker from revealing anything about its secret. */
  salt: string;
  values: FormValues;
  /** Where the secrets were when it was saved. The schema may have changed since. */
  secretPaths: FieldError['path'][];
}

export interface Config {
  /** As the extension gets them. */
  values: FormValues;
  secrets: string[];
  /** Returns values for the browser, with a marker in place of each secret. */
  mask(values: FormValues): FormValues;
  /** Puts the saved secrets back into what the browser sent, where it has a marker or nothing. */
  unmask(entered: FormValues): FormValues;
  save(values: FormValues): Promise<void>;
}

/** With `isReplaceable`, one that the server has lost the key for counts as empty, so that it can be entered again. */
export async function loadConfig(
  form: SchemaObject,
  store: SecretStore,
  isReplaceable: boolean,
): Promise<Config> {
  const text = await store.get(SECRET_NAME).catch((error: unknown) => {
    if (!isReplaceable || Object(error).code !== 'credential_unavailable') throw error;
  });
  const stored: StoredConfig = text
    ? JSON.parse(text)
    : { version: FORMAT, salt: randomUUID(), values: {}, secretPaths: [] };
  if (stored.version > FORMAT)
    throw new DeskshopError('newer_format', 'This configuration was saved by a newer Deskshop.');
  const values = applyDefaults(form, selectCurrent(form, stored));
  const secrets = listSecrets(form, values);
  const toMarker = (secret: string): string =>
    SAVED_SECRET_PREFIX + createHmac('sha256', stored.salt).update(secret).digest('hex').slice(0, 32);

  function toSecret({ type, label }: SchemaField, value: Json): Json {
    if (type !== 'secret' || !isSavedSecret(value)) return value;
    if (value === REMOVED_SECRET) return null;
    const secret = secrets.find((each) => toMarker(each) === value);
    if (secret !== undefined) return secret;
    throw new DeskshopError(
      'invalid_arguments',
      `${label} has been changed elsewhere. Enter it again, or reopen the window.`,
    );
  }

  return {
    values,
    secrets,
    mask: (plain) =>
      mapValues(form, plain, ({ type }, value) =>
        type === 'secret' && typeof value === 'string' && value !== '' ? toMarker(value) : value,
      ),
    unmask: (entered) => mapValues(form, keepEmptySecrets(form, entered, values), toSecret),
    async save(next) {
      const secretPaths: StoredConfig['secretPaths'] = [];
      mapValues(form, next, ({ type }, value, path) => {
        if (type === 'secret') secretPaths.push(path);
        return value;
      });
      const json = JSON.stringify({ ...stored, values: next, secretPaths });
      if (json.length > MAX_LENGTH)
        throw new DeskshopError('invalid_arguments', 'A configuration may have at most 64 KB.');
      await store.set(SECRET_NAME, json);
    },
  };
}

/** Leaves out what the schema no longer has a place for, and whatever it no longer calls a secret. */
function selectCurrent(form: SchemaObject, { values, secretPaths }: StoredConfig): FormValues {
  const guarded = mapValues(form, values, ({ type }, value, path) => {
    const heldSecret = secretPaths.some((each) => path.every((step, index) => each[index] === step));
    return heldSecret && type !== 'secret' ? null : value;
  });
  return selectFields(form, guarded);
}

function selectFields(form: SchemaObject, values: FormValues): FormValues {
  function select(field: SchemaField, value: Json): Json {
    if (field.list) {
      const items = Array.isArray(value) ? value.map((item) => select({ ...field, list: false }, item)) : [];
      return Array.isArray(value) ? items.filter((item) => item !== null) : null;
    }
    if (!field.form) return validateField(field, value).length === 0 ? value : null;
    if (!isRecord(value)) return null;
    if (!field.key) return selectFields(field.form, value);
    const entries = Object.entries(value).map(([key, item]) => [
      key,
      select({ ...field, key: undefined }, item),
    ]);
    return Object.fromEntries(entries.filter(([, item]) => item !== null));
  }
  return Object.fromEntries(
    form.fields.map((field) => [field.name, select(field, getValue(values, field.name) ?? null)]),
  );
}

/** The rows of a list or record can move, so a secret in one is kept only by its marker. */
function keepEmptySecrets(form: SchemaObject, entered: FormValues, saved: FormValues): FormValues {
  const kept = form.fields.flatMap((field): [string, Json][] => {
    const [value, old] = [getValue(entered, field.name), getValue(saved, field.name)];
    if (field.list || field.key || old === undefined) return [];
    if (field.type === 'secret') return (value ?? '') === '' ? [[field.name, old]] : [];
    if (!field.form || !isRecord(old) || !isRecord(value ?? {})) return [];
    const nested = keepEmptySecrets(field.form, (value ?? {}) as FormValues, old);
    return Object.keys(nested).length > 0 ? [[field.name, nested]] : [];
  });
  return { ...entered, ...Object.fromEntries(kept) };
}
