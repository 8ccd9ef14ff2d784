// Go leaves out what is unset, and Python sends null or "". Whatever has the wrong type counts as unset.
import { DeskshopError } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import type { Field, Option } from '../../../forms/form.ts';
import { isHttpUrl, validateField } from '../../../forms/validate.ts';
import { toLabel } from '../../../forms/values.ts';
import type { SchemaField, SchemaObject, TextFilter } from '../../../protocol/limacharlie.ts';

type Raw = Record<string, unknown>;
type TypeTraits = Pick<Field, 'type' | 'format' | 'suggestions' | 'placeholder'>;

const MAX_DEPTH = 8;
/** Checking values takes time that grows with the square of these. */
const MAX_FIELDS = 300;
const MAX_COLUMNS = 5;
const UUID: TypeTraits = {
  type: 'string',
  format: 'uuid',
  placeholder: 'xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx',
};
const PLATFORMS = ['windows', 'linux', 'macos', 'ios', 'android', 'chromeos'];
const ARCHITECTURES = ['x86', 'x64', 'arm', 'arm64', 'alpine64', 'chrome'];

/** LimaCharlie's cloud lists the choices for sensors, tags and the like. Here they are text of the right shape. */
const DATA_TYPES = new Map<string, TypeTraits>(
  Object.entries({
    string: { type: 'string' },
    text: { type: 'text' },
    integer: { type: 'integer' },
    int: { type: 'integer' },
    number: { type: 'number' },
    float: { type: 'number' },
    bool: { type: 'bool' },
    boolean: { type: 'bool' },
    enum: { type: 'enum' },
    complex_enum: { type: 'enum' },
    secret: { type: 'secret' },
    sid: UUID,
    oid: UUID,
    platform: { type: 'string', format: 'identifier', suggestions: PLATFORMS, placeholder: 'windows' },
    architecture: { type: 'string', format: 'identifier', suggestions: ARCHITECTURES, placeholder: 'x64' },
    sensor_selector: { type: 'string', format: 'expression', placeholder: 'plat == linux and "web" in tags' },
    event_name: { type: 'string', format: 'word', placeholder: 'NEW_PROCESS' },
    tag: { type: 'string', format: 'word' },
    duration: { type: 'duration' },
    time: { type: 'time' },
    url: { type: 'url' },
    domain: { type: 'string', format: 'domain', placeholder: 'example.com' },
    json: { type: 'json' },
    yaml: { type: 'text', format: 'yaml' },
    code: { type: 'text', format: 'code' },
    yara_rule: { type: 'text', format: 'code' },
    yara_rule_name: { type: 'string', format: 'word' },
    object: { type: 'object' },
    record: { type: 'object' },
  } satisfies Record<string, TypeTraits>),
);

export const asRecord = (value: unknown): Raw => (isRecord(value) ? value : {});
export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const asText = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');

/** Reads a list of names, or a single one. */
export function asNames(value: unknown): string[] {
  return [...new Set([value].flat().filter((each): each is string => asText(each) !== ''))];
}

export function readObject(value: unknown, depth = 0): SchemaObject {
  const raw = asRecord(value);
  // Indexes start at 1, and Go sends none for 0.
  const getOrder = (field: Raw): number =>
    (typeof field.display_index === 'number' && field.display_index) || Number.MAX_VALUE;
  const declared = Object.entries(asRecord(raw.fields))
    .filter((entry): entry is [string, Raw] => isRecord(entry[1]))
    .sort(([, a], [, b]) => getOrder(a) - getOrder(b));
  if (Math.max(declared.length, asList(raw.requirements).length) > MAX_FIELDS) {
    const message = `The extension's schema has an object with over ${MAX_FIELDS} fields or requirements.`;
    throw new DeskshopError('invalid_reply', message);
  }
  const names = new Set(declared.map(([name]) => name));
  const requirements = asList(raw.requirements)
    .map((group) => asNames(group).filter((name) => names.has(name)))
    .filter((group) => group.length > 0);
  const fields = declared.map(([name, each]) => {
    const field = readField(name, each, depth);
    const isRequired = requirements.some((group) => group.length === 1 && group[0] === name);
    return field.form && !field.list && !field.key && !isRequired ? { ...field, optional: true } : field;
  });
  const followUps = asNames(raw.supported_actions);
  return { fields, requirements, exclusive: true, ...(followUps.length > 0 && { followUps }) };
}

function readField(name: string, raw: Raw, depth: number): SchemaField {
  const declaredOptions = readOptions([...asList(raw.complex_enum_values), ...asList(raw.enum_values)]);
  const impliedType = declaredOptions.length > 0 ? 'enum' : isRecord(raw.object) ? 'object' : 'string';
  const dataType = asText(raw.data_type).toLowerCase() || impliedType;
  const filter = asRecord(raw.filter);
  const field: SchemaField = {
    name,
    // A type that is newer than this reader accepts any value.
    ...(DATA_TYPES.get(dataType) ?? { type: 'json' }),
    list: raw.is_list === true,
    label: asText(raw.label) || toLabel(name).trim() || 'Value',
    description: asText(raw.description),
  };
  if (asText(raw.placeholder)) field.placeholder = asText(raw.placeholder);

  const allowed = asNames(
    dataType === 'platform' ? (filter.platforms ?? filter.whitelist) : filter.whitelist,
  );
  const options =
    field.type === 'enum' ? declaredOptions : field.type === 'string' ? readOptions(allowed) : [];
  if (options.length > 0) {
    Object.assign(field, { type: 'enum', options }, field.list && { display: 'checklist' });
    if (!asText(raw.placeholder)) delete field.placeholder;
  } else if (field.type === 'enum') field.type = 'string';

  if (dataType === 'sid' && asNames(filter.platforms).length > 0)
    field.description = `${field.description} A sensor on ${asNames(filter.platforms).join(' or ')}.`.trim();
  if (field.type === 'object' && depth < MAX_DEPTH)
    Object.assign(field, readNested(field, asRecord(raw.object), dataType === 'record', depth + 1));
  Object.assign(field, readFilter(field, filter));

  // A secret's default would be sent to every browser.
  const given = (field.type === 'secret' ? null : (raw.default_value ?? null)) as Json;
  const initial = field.list && !Array.isArray(given) ? [given] : given;
  if (given !== null && validateField(field, initial).length === 0) field.default = initial;
  return field;
}

/** Python has no `complex_enum_values`, so its objects are among the plain values. */
function readOptions(values: unknown[]): Option[] {
  const options = new Map<unknown, Option>();
  for (const each of values) {
    const {
      value,
      label,
      category_key: category,
      reference_link: link,
    } = isRecord(each) ? each : { value: each };
    if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') continue;
    if (options.has(value)) continue;
    options.set(value, {
      value,
      label: asText(label) || String(value) || 'None',
      ...(asText(category) && { category: asText(category) }),
      ...(isHttpUrl(asText(link)) && { link: asText(link) }),
    });
  }
  return [...options.values()];
}

/** An object that declares no fields is entered as JSON. */
function readNested(field: SchemaField, raw: Raw, isKeyed: boolean, depth: number): Partial<SchemaField> {
  const form = readObject(raw, depth);
  if (form.fields.length === 0) return {};
  const key = isKeyed ? readKey(asRecord(raw.key), form) : undefined;
  const columns = key ? [key, ...form.fields] : form.fields;
  const fitsCell = ({ list, type }: Field): boolean => !list && !['text', 'json', 'object'].includes(type);
  const isTable = field.list !== isKeyed && columns.length <= MAX_COLUMNS && columns.every(fitsCell);
  const itemLabel = asText(raw.element_name) || asText(raw.list_element_name);
  return {
    form,
    description: field.description || asText(raw.element_desc),
    ...(key && { key }),
    ...(isTable && { display: 'table' }),
    ...(itemLabel && { itemLabel }),
  };
}

/** A key is always text. Its name differs from those of the fields, because it shares a row with them. */
function readKey(raw: Raw, form: SchemaObject): SchemaField {
  const declaredName = asText(raw.name) || 'key';
  const { type, ...key } = readField(
    declaredName,
    { ...raw, is_list: false, default_value: null },
    MAX_DEPTH,
  );
  while (form.fields.some(({ name }) => name === key.name)) key.name += '_';
  return { ...key, type: type === 'url' ? type : 'string' };
}

function readFilter({ type }: Field, raw: Raw): Partial<SchemaField> {
  if (['integer', 'number', 'duration', 'time'].includes(type)) {
    const min = typeof raw.min === 'number' ? raw.min : undefined;
    // In Go a limit of 0 means that there is none.
    const max =
      typeof raw.max === 'number' && raw.max !== 0 && raw.max >= (min ?? -Infinity) ? raw.max : undefined;
    return { ...(min !== undefined && { min }), ...(max !== undefined && { max }) };
  }
  const filter: TextFilter = {
    ...(asNames(raw.blacklist).length > 0 && { blacklist: asNames(raw.blacklist) }),
    ...(asText(raw.valid_re) && { validPattern: String(raw.valid_re) }),
    ...(asText(raw.invalid_re) && { invalidPattern: String(raw.invalid_re) }),
  };
  return Object.keys(filter).length > 0 ? { filter } : {};
}
