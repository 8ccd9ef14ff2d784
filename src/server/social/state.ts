import { DeskshopError } from '../../common/errors.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { editSocial } from './log.ts';

export async function isEnabled(db: Database): Promise<boolean> {
  return !(await db.selectFrom('social_disabled').select('since').executeTakeFirst());
}

export async function requireEnabled(db: Database): Promise<void> {
  if (await isEnabled(db)) return;
  throw new DeskshopError('not_available', 'An administrator has turned off social features on this server.');
}

/** Nothing is deleted, so all of it is there again when the service is switched back on. */
export function setEnabled(context: ServerContext, enabled: boolean): Promise<void> {
  return editSocial(context, async ({ trx, now, log }) => {
    if (enabled === (await isEnabled(trx))) return;
    if (enabled) await trx.deleteFrom('social_disabled').execute();
    else await trx.insertInto('social_disabled').values({ since: now }).execute();
    await log({ type: 'plain', event: { type: 'reset' } });
  });
}
