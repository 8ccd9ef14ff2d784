// Converts between a definition and the texts in the editor.
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { isRecord, tryParseJson } from '../../common/json.ts';
import type { Extension } from '../../protocol/extensions.ts';
import type { EditorField } from './kinds.ts';

type Definition = Extension['definition'];

export const isCredential = ({ setting }: Definition): boolean => String(setting).startsWith('credential.');

export function readField(definition: Definition, { path, kind }: EditorField): string {
  const value = path.split('.').reduce<unknown>((parent, key) => Object(parent)[key], definition) ?? '';
  if (kind === 'list' && Array.isArray(value)) return value.join(', ');
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** An empty field removes its key. */
export function writeField(definition: Definition, { path, kind }: EditorField, text: string): Definition {
  const items = text.split(',').flatMap((item) => item.trim() || []);
  const parsed = kind === 'value' && !isCredential(definition) ? tryParseJson(text) : undefined;
  const value = kind === 'list' ? (items.length > 0 ? items : undefined) : (parsed ?? (text || undefined));
  const [key = '', inner] = path.split('.');
  return { ...definition, [key]: inner ? { ...Object(definition[key]), [inner]: value } : value };
}

export function parseObject(text: string, label: string): Definition {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new DeskshopError('invalid_arguments', `${label} is not valid JSON: ${errorMessage(error)}.`);
  }
  if (isRecord(value)) return value;
  throw new DeskshopError('invalid_arguments', `${label} must be a JSON object, in braces.`);
}

/** Turns what someone types as a name into the only form that the server takes. */
export function toKebabCase(name: string): string {
  return (
    name
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [name]
  ).join('-');
}
