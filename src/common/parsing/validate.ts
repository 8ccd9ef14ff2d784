import { type core, safeParse } from 'zod/mini';
import { DeskshopError, type ErrorCode } from '../errors.ts';
import { coerceToSchema } from './coerce.ts';

const KINDS: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

/** Says what a value must be. A schema's own `error` replaces this text, and should be worded like it. */
function describeExpectation(issue: core.$ZodRawIssue): string {
  const unit = { string: ' characters', array: ' items' }[String(issue.origin)] ?? '';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    case 'too_small':
      return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${unit}`;
    case 'too_big':
      return `must be at most ${issue.maximum}${unit}`;
    case 'unrecognized_keys':
      return `must not have ${issue.keys.join(', ')}`;
    default:
      return 'has a form that cannot be read';
  }
}

/**
 * Reads a loosely typed manifest, or throws an error that names the file, the field and the fix.
 * `codes` maps a top-level field to the error code for problems in it.
 */
export function validate<Schema extends core.$ZodType>(
  schema: Schema,
  value: unknown,
  fileName: string,
  codes: Record<string, ErrorCode> = {},
): core.output<Schema> {
  const result = safeParse(schema, coerceToSchema(schema, value), {
    error: describeExpectation,
    reportInput: true,
  });
  if (result.success) return result.data;
  const { path, message, input } = result.error.issues[0] as core.$ZodIssue;
  const field = path
    .map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`))
    .join('')
    .slice(1);
  if (input === undefined) {
    throw new DeskshopError('missing_manifest_field', `${fileName} lacks "${field}". Add it: it ${message}.`);
  }
  const actual = typeof input === 'object' ? '' : `, but is ${JSON.stringify(input).slice(0, 80)}`;
  const subject = field ? `${fileName}: "${field}"` : fileName;
  throw new DeskshopError(codes[String(path[0])] ?? 'invalid_manifest', `${subject} ${message}${actual}.`);
}
