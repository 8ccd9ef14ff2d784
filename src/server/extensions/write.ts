// Every change to a record passes through here, whether a route, a file or an agent asks for it.
import { DeskshopError } from '../../common/errors.ts';
import type { Extension, ExtensionPatch, NewExtension } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import { raiseEvent } from '../events.ts';
import { deleteFolder, putFile } from '../files/files.ts';
import { apiError } from '../http/errors.ts';
import { announce } from '../threads/announce.ts';
import { getConfigPath, getFolder, mergeConfig, parseConfig, updateConfigFile } from './config-files.ts';
import { addDesktopChange, isOnDesktop, pruneDesktopChanges } from './desktop-changes.ts';
import { editExtensions } from './lock.ts';
import { requireExtension, requireRow } from './read.ts';
import { followRename, movePromptFile } from './rename.ts';
import { createRowFields, toContentJson, toExtension } from './rows.ts';
import { saveRow } from './save-row.ts';
import { separateSecret } from './secrets.ts';
import { ensureBuiltIns } from './seed.ts';
import { validateContent } from './validate.ts';

/** Announces an `ExtensionChange` to every node. */
export const EXTENSIONS_TOPIC = 'extensions';
const MAX_STATE_LENGTH = 100_000;

export interface ExtensionChange extends Pick<Extension, 'id' | 'type' | 'name'> {
  userId: string;
  change: 'saved' | 'deleted';
}

export function announceExtension(
  context: ServerContext,
  userId: string,
  { id, type, name }: Pick<Extension, 'id' | 'type' | 'name'>,
  change: ExtensionChange['change'] = 'saved',
): void {
  context.broker.publish(EXTENSIONS_TOPIC, { userId, id, type, name, change } satisfies ExtensionChange);
  announce(context, userId, { type: 'extension-changed', id, extensionType: type, change });
  raiseEvent(context, { userId, name: `extension.${change}`, data: { id, type, name } });
  if (isOnDesktop(type)) announce(context, userId, { type: 'desktop-changes' });
}

/** `files` go into the extension's folder, in the same transaction. What an agent creates starts disabled. */
export async function createExtension(
  context: ServerContext,
  userId: string,
  fields: NewExtension,
  files: ReadonlyMap<string, string | Uint8Array> = new Map(),
): Promise<Extension> {
  const { type, name, source, owner_agent_id = null, trigger_def = null } = fields;
  await validateContent({ ...fields, trigger_def });
  await ensureBuiltIns(context, userId);
  const { definition, encrypted_secret } = await separateSecret(context, userId, fields);
  const created = await editExtensions(context.db, userId, async (trx) => {
    for (const [path, content] of files)
      await putFile(context, trx, userId, `${getFolder(fields)}/${path}`, content);
    return saveRow(context, trx, {
      ...(await createRowFields(trx, userId, context.now())),
      ...{ type, name, source, owner_agent_id, encrypted_secret },
      enabled: fields.enabled && source !== 'agent' ? 1 : 0,
      content_json: toContentJson({ ...fields, definition, trigger_def }),
    });
  });
  announceExtension(context, userId, created);
  return created;
}

/**
 * `getPatch` sees the record as it is within the transaction. With `callerInstalls`, the desktop that asks puts a
 * widget or app in place itself, and no other is told to.
 */
export async function updateExtension(
  context: ServerContext,
  userId: string,
  id: string,
  getPatch: (current: Extension) => ExtensionPatch,
  { callerInstalls = false } = {},
): Promise<Extension> {
  const updated = await editExtensions(context.db, userId, async (trx) => {
    const row = await requireRow(trx, userId, id);
    const current = toExtension(row);
    const { trigger, ...patch } = getPatch(current);
    const next = {
      ...current,
      ...(trigger !== undefined && { trigger_def: trigger }),
      ...patch,
    } as Extension;
    next.definition = movePromptFile(row, next);
    const isEdited = next.name !== row.name || toContentJson(next) !== row.content_json;
    if (current.essential && !next.enabled)
      throw apiError('forbidden', 'cannot disable essential extensions', `Deskshop needs "${row.name}".`);
    if (isEdited && row.source === 'built-in') throw builtInError(row, 'edited');
    if (isEdited) await validateContent(next);
    const { definition, encrypted_secret } = await separateSecret(context, userId, next, row);
    const content_json = toContentJson({ ...next, definition });
    const fields = {
      name: next.name,
      enabled: next.enabled ? 1 : 0,
      content_json,
      encrypted_secret,
    } as const;
    const saved = await saveRow(context, trx, { ...row, ...fields, updated_at: context.now() });
    if (callerInstalls) await trx.deleteFrom('desktop_changes').where('extension_id', '=', id).execute();
    if (next.name !== row.name) await followRename(trx, row, next.name);
    if (isEdited) await updateConfigFile(context, trx, userId, saved);
    return saved;
  });
  announceExtension(context, userId, updated);
  return updated;
}

/** Replaces the YAML file of an agent or job, and applies it to the record. Nothing is saved if it is invalid. */
export async function writeConfigFile(
  context: ServerContext,
  userId: string,
  id: string,
  text: string,
): Promise<Extension> {
  // On SQLite, every other request would wait for a transaction that waits for the parser.
  const config = await parseConfig(text, String(getConfigPath(await requireRow(context.db, userId, id))));
  const updated = await editExtensions(context.db, userId, async (trx) => {
    const row = await requireRow(trx, userId, id);
    const path = String(getConfigPath(row));
    const content_json = toContentJson(await mergeConfig(toExtension(row), config));
    await putFile(context, trx, userId, path, text);
    if (content_json === row.content_json) return toExtension(row);
    return saveRow(context, trx, { ...row, content_json, updated_at: context.now() });
  });
  announceExtension(context, userId, updated);
  return updated;
}

/** Its files go too, or `/reseed` would bring it back. */
export async function deleteExtension(context: ServerContext, userId: string, id: string): Promise<void> {
  const deleted = await editExtensions(context.db, userId, async (trx) => {
    const extension = await requireExtension(trx, userId, id);
    if (extension.essential)
      throw apiError(
        'forbidden',
        'cannot delete essential extensions',
        `Deskshop needs "${extension.name}".`,
      );
    if (extension.source === 'built-in') throw builtInError(extension, 'deleted');
    await trx.deleteFrom('extensions').where('id', '=', id).execute();
    await addDesktopChange(trx, { ...extension, user_id: userId });
    await pruneDesktopChanges(trx, userId);
    const folder = getFolder(extension);
    if (folder) await deleteFolder(trx, userId, folder);
    return extension;
  });
  announceExtension(context, userId, deleted, 'deleted');
}

/** Sets what a widget's card shows. It is not an edit, so `updated_at` stays. */
export async function setWidgetValue(
  context: ServerContext,
  userId: string,
  widget: Pick<Extension, 'id' | 'type' | 'name'>,
  value: unknown,
): Promise<void> {
  const state_json = JSON.stringify({
    value: value ?? null,
    updated_at: new Date(context.now()).toISOString(),
  });
  if (state_json.length > MAX_STATE_LENGTH)
    throw new DeskshopError('too_large', `The value for "${widget.name}" is over 100 KB. Pick a part of it.`);
  const query = context.db.updateTable('extensions').set({ state_json });
  await query.where((where) => where.and({ user_id: userId, id: widget.id })).execute();
  announce(context, userId, {
    type: 'extension-changed',
    id: widget.id,
    extensionType: 'widget',
    change: 'saved',
  });
}

function builtInError({ name }: Pick<Extension, 'name'>, verb: string): DeskshopError {
  const message = `"${name}" is built in, so it cannot be ${verb}. Create one of your own, with another name.`;
  return apiError('forbidden', 'permission denied', message);
}
