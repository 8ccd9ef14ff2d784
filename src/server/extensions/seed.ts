import type { ServerContext } from '../context.ts';
import { oncePerServer } from '../once-per-server.ts';
import { BUILT_INS } from './built-ins.ts';
import { applyConfigFile } from './config-files.ts';
import { editExtensions } from './lock.ts';
import { createRowFields, toContentJson } from './rows.ts';

const getSeededUsers = oncePerServer(() => new Set<string>());

/** Gives an account this version's built-ins, the first time that this node is asked about it. */
export async function ensureBuiltIns(context: ServerContext, userId: string): Promise<void> {
  if (getSeededUsers(context).has(userId)) return;
  await seedBuiltIns(context, userId);
  getSeededUsers(context).add(userId);
}

/** A built-in that the user has disabled stays so, and a user's record of the same name is left alone. */
export function seedBuiltIns({ db, now }: ServerContext, userId: string): Promise<void> {
  return editExtensions(db, userId, async (trx) => {
    for (const builtIn of BUILT_INS) {
      const { type, name } = builtIn;
      const shipped = { ...builtIn, trigger_def: null };
      // A config file that cannot be read is reported by `/reseed`, and must not lock the account out here.
      const content_json = toContentJson(await applyConfigFile(trx, userId, shipped).catch(() => shipped));
      const fields = { type, name, content_json, owner_agent_id: null, encrypted_secret: null };
      await trx
        .insertInto('extensions')
        .values({ ...(await createRowFields(trx, userId, now())), ...fields, source: 'built-in', enabled: 1 })
        .onConflict((conflict) =>
          conflict
            .columns(['user_id', 'type', 'name'])
            .doUpdateSet({ content_json, updated_at: now() })
            .where('extensions.source', '=', 'built-in')
            .where('extensions.content_json', '!=', content_json),
        )
        .execute();
    }
  });
}
