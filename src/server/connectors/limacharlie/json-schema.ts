import type { Json } from '../../../common/json.ts';
import type { SchemaField, SchemaObject } from '../../../protocol/limacharlie.ts';

type Schema = Record<string, Json>;

/** Describes an action's parameters to scripts and widgets. What has a default is never required. */
export function toJsonSchema({ fields, requirements }: SchemaObject): Schema {
  const hasDefault = (name: string): boolean =>
    fields.some((field) => field.name === name && field.default !== undefined);
  const groups = requirements.filter((group) => !group.some(hasDefault));
  const required = [...new Set(groups.filter((group) => group.length === 1).flat())];
  const choices = groups
    .filter((group) => group.length > 1)
    .map((group) => ({ oneOf: group.map((name) => ({ required: [name] })) }));
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [field.name, describeField(field)])),
    ...(required.length > 0 && { required }),
    ...(choices.length > 0 && { allOf: choices }),
    ...(fields.length > 0 && { additionalProperties: false }),
  };
}

function describeField(field: SchemaField): Schema {
  const unit = { duration: 'In milliseconds.', time: 'In milliseconds since 1970.' }[field.type as string];
  const description = [field.description, unit].filter(Boolean).join('\n');
  return {
    title: field.label,
    ...(description && { description }),
    ...(field.list ? { type: 'array', items: describeValue(field) } : describeValue(field)),
    ...(field.default !== undefined && { default: field.default }),
  };
}

function describeValue({ type, format, form, key, options = [], min, max }: SchemaField): Schema {
  if (form) return key ? { type: 'object', additionalProperties: toJsonSchema(form) } : toJsonSchema(form);
  switch (type) {
    case 'json':
      return {};
    case 'object':
      return { type };
    case 'bool':
      return { type: 'boolean' };
    case 'enum': {
      const values = options.map(({ value }) => value);
      return { ...(values.every((value) => typeof value === 'string') && { type: 'string' }), enum: values };
    }
    case 'integer':
    case 'number':
    case 'duration':
    case 'time':
      return {
        type: type === 'number' ? type : 'integer',
        ...(min !== undefined && { minimum: min }),
        ...(max !== undefined && { maximum: max }),
      };
    case 'url':
      return { type: 'string', format: 'uri' };
    case 'secret':
      return { type: 'string', writeOnly: true };
    default:
      return { type: 'string', ...(format === 'uuid' && { format }) };
  }
}
