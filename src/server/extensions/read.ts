// None of these may be called inside a transaction, since the first call for an account writes its built-ins.
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { Extension, ExtensionFilter, ExtensionType } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { apiError } from '../http/errors.ts';
import { type ExtensionRow, toExtension } from './rows.ts';
import { ensureBuiltIns } from './seed.ts';

/** Newest first. */
export async function listExtensions(
  context: ServerContext,
  userId: string,
  { enabled, ...filter }: ExtensionFilter = {},
): Promise<Extension[]> {
  await ensureBuiltIns(context, userId);
  const rows = await context.db
    .selectFrom('extensions')
    .selectAll()
    .where((where) => where.and({ ...filter, user_id: userId }))
    .$if(enabled !== undefined, (query) => query.where('enabled', '=', enabled ? 1 : 0))
    .orderBy('position', 'desc')
    .execute();
  return rows.map(toExtension);
}

export async function listEnabled<Type extends ExtensionType>(
  context: ServerContext,
  userId: string,
  type: Type,
): Promise<ExtensionOf<Type>[]> {
  return (await listExtensions(context, userId, { type, enabled: true })) as ExtensionOf<Type>[];
}

/** Finds an extension by its name or id, enabled or not. */
export async function findExtension<Type extends ExtensionType>(
  context: ServerContext,
  userId: string,
  type: Type,
  nameOrId: string,
): Promise<ExtensionOf<Type> | undefined> {
  if (!/^[\w-]+$/.test(nameOrId)) return undefined;
  await ensureBuiltIns(context, userId);
  const row = await context.db
    .selectFrom('extensions')
    .selectAll()
    .where((where) => where.and({ user_id: userId, type }))
    .where((where) => where.or({ name: nameOrId, id: nameOrId }))
    .executeTakeFirst();
  return row && (toExtension(row) as ExtensionOf<Type>);
}

export async function requireExtension(db: Database, userId: string, id: string): Promise<Extension> {
  return toExtension(await requireRow(db, userId, id));
}

export async function requireRow(db: Database, userId: string, id: string): Promise<ExtensionRow> {
  const query = db.selectFrom('extensions').selectAll();
  const row = await query.where((where) => where.and({ user_id: userId, id })).executeTakeFirst();
  if (row) return row;
  throw apiError(
    'not_found',
    'extension not found',
    'There is no extension with this id. It may have been deleted.',
  );
}
