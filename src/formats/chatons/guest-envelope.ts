import { codedError } from '../../sandbox/guest/rpc.ts';

export type RequirementSheet = { title?: string; html: string };

export type Envelope =
  | { ok: true; data?: unknown }
  | { ok: false; error: { code: string; message: string; requirementSheet?: RequirementSheet } };

/** Chatons's code for each of ours. Any other is `internal`. */
const CODES = new Map([
  ['permission_denied', 'unauthorized'],
  ['invalid_arguments', 'invalid_args'],
  ['not_found', 'not_found'],
  ['not_installed', 'not_found'],
  ['not_available', 'not_found'],
  ['rate_limited', 'rate_limited'],
]);

export function toErrorEnvelope(error: unknown): Envelope {
  const { code, message } = Object(error);
  return { ok: false, error: { code: CODES.get(code) ?? 'internal', message: String(message ?? error) } };
}

/** Handlers return either an envelope or a bare result, and a bare result may have an `ok` of its own. */
export function asEnvelope(result: unknown): Envelope {
  const { ok, error, ...rest } = Object(result);
  const isEnvelope = ok === false ? typeof Object(error).message === 'string' : ok === true && 'data' in rest;
  return isEnvelope ? (result as Envelope) : { ok: true, data: result };
}

export function requireText(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw codedError('invalid_arguments', `${name} must be text`);
}
