// Writes a record's row, with what has to follow it in the same transaction.
import { sql } from 'kysely';
import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Extension } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { saveTrigger } from '../jobs/state.ts';
import { addDesktopChange } from './desktop-changes.ts';
import { type ExtensionRow, toExtension } from './rows.ts';

export async function saveRow(context: ServerContext, trx: Database, row: ExtensionRow): Promise<Extension> {
  await assertFits(context, trx, row);
  const before = await trx
    .selectFrom('extensions')
    .select('enabled')
    .where('id', '=', row.id)
    .executeTakeFirst();
  if (row.enabled || before?.enabled) await addDesktopChange(trx, row, !before?.enabled);
  if (row.type === 'theme' && row.enabled) {
    const query = trx.updateTable('extensions').set({ enabled: 0, updated_at: row.updated_at });
    await query.where((where) => where.and({ user_id: row.user_id, type: 'theme', enabled: 1 })).execute();
  }
  await trx
    .insertInto('extensions')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
    .execute();
  if (row.type === 'job') await saveTrigger(context, trx, row);
  return toExtension(row);
}

async function assertFits(
  { config: { limits } }: ServerContext,
  trx: Database,
  row: ExtensionRow,
): Promise<void> {
  const others = await trx
    .selectFrom('extensions')
    .select(['type', 'name', sql<number>`length(content_json)`.as('length')])
    .where('user_id', '=', row.user_id)
    .where('id', '!=', row.id)
    .execute();
  if (others.some(({ type, name }) => type === row.type && name === row.name))
    throw new DeskshopError(
      'conflict',
      `There is a ${row.type} named "${row.name}" already. Pick another name.`,
    );
  const total = others.reduce((sum, { length }) => sum + length, row.content_json.length);
  if (others.length >= limits.extensions || total > limits.accountExtensionBytes) {
    throw new DeskshopError(
      'quota_exceeded',
      `An account may have ${limits.extensions} extensions, of ${limits.accountExtensionBytes / MIB} MiB in all. Delete some.`,
    );
  }
}
