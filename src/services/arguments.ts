import * as z from 'zod/mini';
import type { Json } from '../bundle/bundle.ts';

/** For a method that takes no arguments. */
export const nothing = z.optional(z.unknown());

export const shortText = z
  .string('must be text')
  .check(z.minLength(1, 'must not be empty'), z.maxLength(200, 'must be at most 200 characters'));

/** Any value, as `JSON.stringify` sees it. A missing one is `null`. */
export const payload = z.pipe(
  z.optional(z.unknown()),
  z.transform((input, { issues }): Json => {
    try {
      return JSON.parse(JSON.stringify(input) ?? 'null');
    } catch {
      issues.push({ code: 'custom', input, message: 'must be a JSON value' });
      return null;
    }
  }),
);

export function optionalNumber(min: number, max: number): z.ZodMiniOptional<z.ZodMiniNumber<number>> {
  const message = `must be a number from ${min} to ${max}`;
  return z.optional(z.number(message).check(z.gte(min, message), z.lte(max, message)));
}
