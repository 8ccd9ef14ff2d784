// Converts between a definition and the texts in the editor.
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { isRecord, tryParseJson } from '../../common/json.ts';
import type { Extension } from '../../protocol/extensions.ts';
import { type EditorField, isCredential } from './type-info.ts';

type Definition = Extension['definition'];

export function readField(definition: Definition, { path, kind }: EditorField): string {
  const value = path.split('.').reduce<unknown>((parent, key) => Object(parent)[key], definition) ?? '';
  if (kind === 'list' && Array.isArray(value)) return value.join(', ');
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** An empty field removes its key, and the object around it if that was its last. */
export function writeField(definition: Definition, { path, kind }: EditorField, text: string): Definition {
  const items = text.split(',').flatMap((item) => item.trim() || []);
  const parsed = kind === 'value' && !isCredential(definition) ? tryParseJson(text) : undefined;
  const value = kind === 'list' ? (items.length > 0 ? items : undefined) : (parsed ?? (text || undefined));
  const [key = '', inner] = path.split('.');
  const parent = inner && { ...Object(definition[key]), [inner]: value };
  const isParentEmpty = parent && Object.values(parent).every((each) => each === undefined);
  const next = { ...definition, [key]: isParentEmpty ? undefined : parent || value };
  // The value may have been typed before the setting made it a secret, which is always text.
  return isCredential(next) && typeof next.value === 'number' ? { ...next, value: String(next.value) } : next;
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
