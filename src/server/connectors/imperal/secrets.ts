// `ctx.secrets`, and the dialog in which the user enters them. No view is ever sent a secret's value.
import * as z from 'zod';
import { DeskshopError } from '../../../common/errors.ts';
import type { SecretStatus } from '../../../protocol/imperal.ts';
import { createRoutes, type Routes, readBody } from './routes.ts';
import type { Scope } from './scope.ts';

export async function listSecrets({ extension, secrets }: Scope): Promise<SecretStatus[]> {
  const names = await secrets.listNames();
  return extension.secrets.map(({ name, description, writeMode }) => ({
    name,
    description,
    isSet: names.includes(name),
    isEditable: writeMode !== 'extension',
  }));
}

export async function setSecret(
  scope: Scope,
  writer: 'user' | 'extension',
  name: string,
  value: string,
): Promise<void> {
  const declared = scope.extension.secrets.find((secret) => secret.name === name);
  if (!declared) throw new DeskshopError('not_found', `The extension declares no secret "${name}".`);
  if (declared.writeMode !== writer && declared.writeMode !== 'both')
    throw new DeskshopError('forbidden', `Only the ${declared.writeMode} may set "${name}".`);
  if (Buffer.byteLength(value) > declared.maxBytes)
    throw new DeskshopError('too_large', `"${name}" may have at most ${declared.maxBytes} bytes.`);
  await scope.secrets.set(name, value);
}

export function createSecretRoutes(): Routes {
  return createRoutes()
    .get('/:app', async (c) =>
      c.json(
        (await listSecrets(c.env)).map(({ name, description, isSet }) => ({
          name,
          description,
          is_set: isSet,
        })),
      ),
    )
    .get('/:app/:name/meta', async (c) =>
      c.json({ is_set: (await c.env.secrets.listNames()).includes(c.req.param('name')) }),
    )
    .get('/:app/:name', async (c) => {
      const value = await c.env.secrets.get(c.req.param('name'));
      return value === undefined ? c.json({}, 404) : c.json({ value });
    })
    .put('/:app/:name', async (c) => {
      const { value } = await readBody(c, z.object({ value: z.string() }));
      await setSecret(c.env, 'extension', c.req.param('name'), value);
      return c.json({});
    })
    .delete('/:app/:name', async (c) => c.json({ was_set: await c.env.secrets.delete(c.req.param('name')) }));
}
