// A control named `credential.<name>` holds a secret. It is stored encrypted, and no route returns it.
import { DeskshopError } from '../../common/errors.ts';
import type { Definition } from '../../protocol/extension-definitions.ts';
import type { Extension } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import { decrypt, encrypt, loadKey } from '../credentials/encryption.ts';
import { validationError } from '../http/body.ts';
import { editExtensions } from './lock.ts';
import { listEnabled, requireRow } from './read.ts';
import { type ExtensionRow, toContentJson, toExtension } from './rows.ts';

/** Stands in a definition for its secret. Sending it back keeps the secret. */
export const HIDDEN = '[hidden]';
const PREFIX = 'credential.';

type Control = Definition<'control'>;

export function isCredential({ type, definition }: Pick<Extension, 'type' | 'definition'>): boolean {
  return (
    type === 'control' && typeof definition.setting === 'string' && definition.setting.startsWith(PREFIX)
  );
}

/** A secret can be read only for the origins that it was saved with, so changing them means entering it again. */
const getBinding = (userId: string, { setting, origins }: Control): string =>
  JSON.stringify([userId, setting, origins ?? null]);

/** Returns the definition to store, and its secret apart. */
export async function separateSecret(
  { config }: ServerContext,
  userId: string,
  extension: Pick<Extension, 'type' | 'definition'>,
  previous?: ExtensionRow,
): Promise<{ definition: Extension['definition']; encrypted_secret: string | null }> {
  if (!isCredential(extension)) return { definition: extension.definition, encrypted_secret: null };
  const control: Control = extension.definition;
  const binding = getBinding(userId, control);
  const definition = { ...control, value: HIDDEN };
  if (typeof control.value === 'string' && control.value && control.value !== HIDDEN)
    return { definition, encrypted_secret: encrypt(await loadKey(config), control.value, binding) };
  const isKept = previous && getBinding(userId, toExtension(previous).definition) === binding;
  if (isKept && control.value === HIDDEN) return { definition, encrypted_secret: previous.encrypted_secret };
  const message = 'Enter the secret as text. It is needed again when the setting or the origins change';
  throw validationError('The credential is not valid.', [{ path: ['definition', 'value'], message }]);
}

/** Returns a secret in order to send it to `origin`. One that names no origins is bound to the first that it is used for. */
export async function readCredential(
  context: ServerContext,
  userId: string,
  name: string,
  origin: string,
): Promise<string> {
  const setting = name.startsWith(PREFIX) ? name : PREFIX + name;
  const refuse = (problem: string): DeskshopError =>
    new DeskshopError('credential_unavailable', `The credential "${name}" ${problem}`);
  const controls = await listEnabled(context, userId, 'control');
  const found = controls.find(({ definition }) => definition.setting === setting);
  if (!found) throw refuse(`is missing. Add and enable a control whose setting is "${setting}".`);
  const key = await loadKey(context.config);
  return editExtensions(context.db, userId, async (trx) => {
    const row = await requireRow(trx, userId, found.id);
    const extension = toExtension(row);
    const control: Control = extension.definition;
    const secret = decrypt(key, row.encrypted_secret ?? '', getBinding(userId, control));
    if (secret === undefined) throw refuse("cannot be read with the server's key. Enter it again.");
    if (control.origins?.some((each) => new URL(each).origin === origin)) return secret;
    if (control.origins) throw refuse(`is not for ${origin}. Enter it again, with that among its origins.`);
    const definition = { ...control, origins: [origin] };
    const content_json = toContentJson({ ...extension, definition });
    const encrypted_secret = encrypt(key, secret, getBinding(userId, definition));
    await trx
      .updateTable('extensions')
      .set({ content_json, encrypted_secret })
      .where('id', '=', row.id)
      .execute();
    return secret;
  });
}
