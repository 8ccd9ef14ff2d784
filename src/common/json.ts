import { tryOrUndefined } from './errors.ts';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Returns `undefined` for text that is missing or is not JSON. */
export function tryParseJson(text: string | undefined): Json | undefined {
  return text === undefined ? undefined : tryOrUndefined(() => JSON.parse(text));
}
