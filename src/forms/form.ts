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
  options?: { value: string | number; label: string }[];
  /** The fields of an `object`. */
  form?: Form;
}

/** Fields that the desktop draws and validates, in the order shown. */
export interface Form {
  fields: Field[];
  /** Of each inner list, at least one field must be filled in. */
  requirements: string[][];
}
