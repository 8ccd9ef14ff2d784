// The frameworks check nothing, and rely on the platform to do so.
import { tryOrUndefined } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import { findYamlError } from '../../../common/parsing/yaml.ts';
import { type FieldError, findUnmetRequirements, validateForm } from '../../../forms/validate.ts';
import { type FormValues, getValue, isEntered, mapEntries } from '../../../forms/values.ts';
import type { SchemaField, SchemaObject } from '../../../protocol/limacharlie.ts';
import { runWithTimeLimit } from '../../time-limit.ts';

type Path = FieldError['path'];

const PATTERN_TIMEOUT_MS = 200;
const YAML_TIMEOUT_MS = 1000;
/** Many values that each take a little less would block the server just as well. */
const TOTAL_TIMEOUT_MS = 500;
const MAX_YAML_LENGTH = 200_000;

/** Returns the values as the extension gets them, with defaults and without nulls, and what is wrong with them. */
export function checkValues(
  form: SchemaObject,
  given: FormValues,
): { values: FormValues; problems: FieldError[] } {
  // An action that declares no parameters may still take some.
  if (form.fields.length === 0) return { values: given, problems: [] };
  const values = applyDefaults(form, given);
  const problems = validateForm(form, values);
  let isTooSlow = false;
  const deadline = performance.now() + TOTAL_TIMEOUT_MS;
  mapValues(form, values, (field, value, path) => {
    if (typeof value !== 'string' || value === '' || isTooSlow) return value;
    if (!field.filter && field.format !== 'yaml') return value;
    const problem =
      performance.now() > deadline ? undefined : tryOrUndefined(() => findTextProblem(field, value));
    isTooSlow = problem === undefined;
    if (problem !== '')
      problems.push({
        path,
        message: `${field.label} ${problem ?? (field.filter ? 'takes too long to check against its pattern' : 'takes too long to check')}.`,
      });
    return value;
  });
  return { values, problems };
}

export function applyDefaults(form: SchemaObject, given: FormValues): FormValues {
  const wasEntered = (field: SchemaField): boolean => isEntered(field, getValue(given, field.name));
  const values = new Map(Object.entries(given).filter(([, value]) => value !== null));
  for (const field of form.fields) {
    // Of a group of alternatives only one is sent: the one that was entered, or else the first with a value.
    const alternativeNames = new Set(form.requirements.filter((names) => names.includes(field.name)).flat());
    const alternatives = form.fields.filter((other) => other !== field && alternativeNames.has(other.name));
    const isEarlierDefault = (other: SchemaField): boolean =>
      form.fields.indexOf(other) < form.fields.indexOf(field) &&
      other.default !== undefined &&
      values.get(other.name) !== '' &&
      values.has(other.name);
    const isLeftOut =
      !wasEntered(field) && alternatives.some((other) => wasEntered(other) || isEarlierDefault(other));
    const value = isLeftOut ? undefined : completeValue(field, values.get(field.name) ?? field.default);
    if (value === undefined) values.delete(field.name);
    else values.set(field.name, value);
  }
  return Object.fromEntries(values);
}

function completeValue(field: SchemaField, value: Json | undefined): Json | undefined {
  const { form } = field;
  if (!form || value === undefined) return value;
  const completed = mapObjects(field, value, [], (object) => applyDefaults(form, object));
  const isSkipped = field.optional && isRecord(completed) && !isEntered(field, completed);
  return isSkipped && findUnmetRequirements(form, completed).length > 0 ? undefined : completed;
}

/** Changes each object that a field holds, be it alone, in a list or in a record. */
function mapObjects(
  field: SchemaField,
  value: Json,
  path: Path,
  change: (object: FormValues, path: Path) => Json,
): Json {
  if (field.list && Array.isArray(value))
    return value.map((item, index) => mapObjects({ ...field, list: false }, item, [...path, index], change));
  if (field.key)
    return mapEntries(value, (item, key) => (isRecord(item) ? change(item, [...path, key]) : item));
  return isRecord(value) ? change(value, path) : value;
}

/** Changes each value that has no fields of its own. */
export function mapValues(
  form: SchemaObject,
  values: FormValues,
  change: (field: SchemaField, value: Json, path: Path) => Json,
  outer: Path = [],
): FormValues {
  return mapEntries(values, (value, name) => {
    const field = form.fields.find((each) => each.name === name);
    const path = [...outer, name];
    if (!field) return value;
    const { form: nested } = field;
    if (nested)
      return mapObjects(field, value, path, (object, inner) => mapValues(nested, object, change, inner));
    if (!field.list || !Array.isArray(value)) return change(field, value, path);
    return value.map((item, index) => change(field, item, [...path, index]));
  }) as FormValues;
}

/** Returns the empty text if there is none. */
function findTextProblem({ filter = {}, format, type }: SchemaField, text: string): string {
  const { blacklist, validPattern, invalidPattern } = filter;
  if (blacklist?.includes(text)) return type === 'secret' ? 'is not allowed' : `must not be "${text}"`;
  if (validPattern && matches(validPattern, text) === false) return `must match ${validPattern}`;
  if (invalidPattern && matches(invalidPattern, text)) return `must not match ${invalidPattern}`;
  if (format !== 'yaml' || text.length > MAX_YAML_LENGTH) return '';
  const error = runWithTimeLimit('The YAML', () => findYamlError(text), YAML_TIMEOUT_MS);
  return error ? `must be YAML: ${error}` : '';
}

/**
 * Returns `undefined` for a pattern that JavaScript cannot read. It throws at a time limit, because a pattern
 * that is quick in Go can backtrack here for ever.
 */
function matches(source: string, text: string): boolean | undefined {
  const [, flags = '', body = ''] = source.match(/^(?:\(\?([ims]+)\))?(.*)$/s) ?? [];
  const anchors: Record<string, string> = { '\\A': '^', '\\z': '$', '\\Z': '$', '(?P<': '(?<' };
  const translated = body.replace(/\\.|\(\?P</gs, (token) => anchors[token] ?? token);
  // JavaScript would read a POSIX class, or \p without the Unicode flag, as something else.
  if (/\[:\w+:\]/.test(translated)) return undefined;
  const pattern = tryOrUndefined(() => new RegExp(translated, /\\p/i.test(translated) ? `${flags}u` : flags));
  if (!pattern) return undefined;
  return runWithTimeLimit('The pattern', () => pattern.test(text), PATTERN_TIMEOUT_MS);
}
