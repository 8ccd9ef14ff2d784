import type { Json } from '../common/json.ts';

export const FIELD_TYPES = [
  'string',
  'text',
  'integer',
  'number',
  'bool',
  'enum',
  'secret',
  'credential',
  'url',
  'duration',
  'time',
  'json',
  'object',
] as const;

export type TextFormat = 'uuid' | 'domain' | 'word' | 'identifier' | 'expression' | 'code' | 'yaml';

export interface Option {
  value: string | number | boolean;
  label: string;
  category?: string;
  /** A web page that explains it. */
  link?: string;
}

export interface Field {
  name: string;
  /**
   * A `duration` is in milliseconds, and a `time` in milliseconds since 1970. A `credential` is a placeholder for a secret that
   * stays on the server.
   */
  type: (typeof FIELD_TYPES)[number];
  /** True if the value is a list of that type. */
  list: boolean;
  label: string;
  description: string;
  placeholder?: string;
  default?: Json;
  min?: number;
  max?: number;
  /** The choices of an `enum`. */
  options?: Option[];
  /** The fields of an `object`. */
  form?: Form;

  // Only a connector's forms have the rest.
  /** What a `string` or `text` holds. */
  format?: TextFormat;
  /** Offered while a `string` is typed. Other values are valid too. */
  suggestions?: string[];
  /** Makes an `object` a record: any number of objects of `form`, each under a key that this describes. */
  key?: Field;
  /** How a list or record is edited, if not as one block for each item. */
  display?: 'table' | 'checklist';
  /** What one item of a list or record is called. */
  itemLabel?: string;
  /** True for an `object` whose requirements apply only once something is entered in it. */
  optional?: boolean;
}

/** Fields that the desktop draws and validates, in the order shown. */
export interface Form {
  fields: Field[];
  /** Of each inner list, at least one field must be filled in. */
  requirements: string[][];
  /** True if no more than one of each inner list may be filled in. */
  exclusive?: boolean;
}

export const NO_FIELDS: Form = { fields: [], requirements: [] };
