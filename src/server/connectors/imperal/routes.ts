import { type Context, Hono } from 'hono';
import type * as z from 'zod';
import { DeskshopError } from '../../../common/errors.ts';
import type { Scope } from './scope.ts';

/** A route gets the scope of the run in progress as `c.env`. */
export type Routes = Hono<{ Bindings: Scope }>;

export function createRoutes(): Routes {
  return new Hono();
}

export async function readBody<T>(c: Context, schema: z.ZodType<T>): Promise<T> {
  const { data, error } = schema.safeParse(await c.req.json().catch(() => undefined));
  if (!error) return data;
  const problems = error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ');
  throw new DeskshopError('invalid_arguments', `The extension made an invalid request (${problems}).`);
}
