import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { revocation, starterPack, widgetSet } from '../../catalog/format.ts';
import { DeskshopError } from '../../common/errors.ts';
import { parseLenientJson } from '../../common/parsing/lenient-json.ts';

const about = z.object({
  name: z._default(z.string(), 'Unnamed catalog'),
  /** The desktop that the catalog's page links to. By default, the site that holds it at `catalog/v1/`. */
  shop: z._default(z.string().check(z.regex(/^(https?:\/\/|\.{0,2}\/)/)), '../../'),
});

const FILES = {
  about: 'catalog.json',
  starterPack: 'starter-pack.json',
  sets: 'sets.json',
  revoked: 'revoked.json',
};

export function hasSettings(root: string): boolean {
  return Object.values(FILES).some((name) => existsSync(join(root, name)));
}

function createSettingsReader<T>(name: string, schema: z.ZodMiniType<T>, fallback: unknown, example: string) {
  return (root: string): T => {
    const path = join(root, name);
    if (!existsSync(path)) return schema.parse(fallback);
    if (!lstatSync(path).isFile()) throw new DeskshopError('outside_source', `${name} must be a plain file.`);
    const result = schema.safeParse(parseLenientJson(readFileSync(path), name));
    if (result.success) return result.data;
    const field = result.error.issues[0]?.path.join('.');
    const problem = field ? `"${field}" is missing or wrong` : 'it has the wrong shape';
    throw new DeskshopError('invalid_catalog', `${name}: ${problem}. Write it like ${example}.`);
  };
}

export const readAbout = createSettingsReader(
  FILES.about,
  about,
  {},
  '{"name": "Our widgets", "shop": "https://example.com/"}',
);

export const readStarterPack = createSettingsReader(
  FILES.starterPack,
  starterPack,
  {},
  '{"widgets": ["clock"]}',
);

export const readSets = createSettingsReader(
  FILES.sets,
  z.array(widgetSet),
  [],
  '[{"name": "Kitchen", "description": "For cooks.", "widgets": ["timer", "scales"]}], with a name of up to 40 characters and 2 to 24 widgets',
);

export const readRevoked = createSettingsReader(
  FILES.revoked,
  z.array(revocation),
  [],
  '[{"slug": "clock", "version": "1.2.0", "reason": "It loses alarms."}]',
);
