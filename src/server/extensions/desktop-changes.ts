// A widget or app reaches the desktop as a bundle. One device installs each change, and sync takes it to the others.
import type { DesktopChangeList } from '../../protocol/apps.ts';
import type { Database } from '../database/database.ts';
import type { ExtensionRow } from './rows.ts';

const MAX_DELETED = 1000;

export const isOnDesktop = (type: ExtensionRow['type']): boolean => type === 'widget' || type === 'app';

/** Announce `desktop-changes` after the commit. */
export async function addDesktopChange(
  db: Database,
  { id, user_id, type }: Pick<ExtensionRow, 'id' | 'user_id' | 'type'>,
  wasEnabled = false,
): Promise<void> {
  if (!isOnDesktop(type)) return;
  await db
    .insertInto('desktop_changes')
    .values({ extension_id: id, user_id, was_enabled: wasEnabled ? 1 : 0 })
    .onConflict((conflict) =>
      wasEnabled ? conflict.column('extension_id').doUpdateSet({ was_enabled: 1 }) : conflict.doNothing(),
    )
    .execute();
}

/** Limits the rows of deleted extensions. Those enabled since a desktop last looked go first, as it may lack them. */
export async function pruneDesktopChanges(db: Database, userId: string): Promise<void> {
  const deleted = db
    .selectFrom('desktop_changes')
    .select('extension_id')
    .where('user_id', '=', userId)
    .where('extension_id', 'not in', db.selectFrom('extensions').select('id').where('user_id', '=', userId));
  await db
    .deleteFrom('desktop_changes')
    .where('extension_id', 'in', deleted)
    .where('extension_id', 'not in', deleted.orderBy('was_enabled').limit(MAX_DELETED))
    .execute();
}

export async function takeDesktopChanges(
  db: Database,
  userId: string,
): Promise<DesktopChangeList['changes']> {
  const rows = await db.deleteFrom('desktop_changes').where('user_id', '=', userId).returningAll().execute();
  return rows.map(({ extension_id, was_enabled }) => ({ id: extension_id, wasEnabled: was_enabled === 1 }));
}

export async function hasDesktopChanges(db: Database, userId: string): Promise<boolean> {
  const query = db.selectFrom('desktop_changes').select('extension_id').where('user_id', '=', userId);
  return (await query.limit(1).executeTakeFirst()) !== undefined;
}
