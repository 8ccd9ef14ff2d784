import * as z from 'zod/mini';
import type { Json } from '../../common/json.ts';

/** For a method that takes no arguments. */
export const noArguments = z.optional(z.unknown());

export const shortText = z
  .string('must be text')
  .check(z.minLength(1, 'must not be empty'), z.maxLength(200, 'must be at most 200 characters'));

/** Arguments cross as JSON text, so any value is JSON. A missing one is `null`. */
export const payload = z._default(z.custom<Json>() as z.ZodMiniType<Json, unknown>, null);

export function optionalNumber(min: number, max: number): z.ZodMiniOptional<z.ZodMiniNumber<number>> {
  const message = `must be a number from ${min} to ${max}`;
  return z.optional(z.number(message).check(z.gte(min, message), z.lte(max, message)));
}
