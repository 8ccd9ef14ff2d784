import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { DeskshopError } from '../../bundle/errors.ts';
import { parseTypedJson } from '../../bundle/json.ts';
import { revocation, starterPack } from '../../catalog/format.ts';

const about = z.object({
  name: z._default(z.string(), 'Unnamed catalog'),
  /** The desktop that the catalog's page links to. By default, the site that holds it at `catalog/v1/`. */
  shop: z._default(z.string().check(z.regex(/^(https?:\/\/|\.{0,2}\/)/)), '../../'),
});

function settingsFile<T>(name: string, schema: z.ZodMiniType<T>, absent: unknown, example: string) {
  return (root: string): T => {
    const path = join(root, name);
    if (!existsSync(path)) return schema.parse(absent);
    if (!lstatSync(path).isFile()) throw new DeskshopError('outside_source', `${name} must be a plain file.`);
    const result = schema.safeParse(parseTypedJson(readFileSync(path), name));
    if (result.success) return result.data;
    const field = result.error.issues[0]?.path.join('.');
    const fault = field ? `"${field}" is missing or wrong` : 'it has the wrong shape';
    throw new DeskshopError('invalid_catalog', `${name}: ${fault}. Write it like ${example}.`);
  };
}

export const readAbout = settingsFile(
  'catalog.json',
  about,
  {},
  '{"name": "Our widgets", "shop": "https://example.com/"}',
);

export const readStarterPack = settingsFile('starter-pack.json', starterPack, {}, '{"widgets": ["clock"]}');

export const readRevoked = settingsFile(
  'revoked.json',
  z.array(revocation),
  [],
  '[{"slug": "clock", "version": "1.2.0", "reason": "It loses alarms."}]',
);
