// Members spend on the administrator's key, and can change their own controls, so this limit is apart from those.
import { DeskshopError } from '../../common/errors.ts';
import { DAY_MS } from '../../common/time.ts';
import type { User } from '../../protocol/accounts.ts';
import { isAdministrator } from '../accounts/users.ts';
import type { ServerContext } from '../context.ts';
import { readSettings } from './model-settings.ts';

/** Returns a refusal if the limit is used up. It counts the last 24 hours, because a member picks their time zone. */
export async function checkMemberLimit(
  context: ServerContext,
  user: User,
): Promise<DeskshopError | undefined> {
  const limit = isAdministrator(user) ? undefined : (await readSettings(context))?.member_daily_tokens;
  if (limit === undefined) return undefined;
  if (limit === 0)
    return new DeskshopError('forbidden', 'Only administrators may use the model on this server.');
  const { tokens } = await context.db
    .selectFrom('model_usage')
    .select(({ fn, eb, ref, cast }) =>
      cast<number | null>(fn.sum(eb('input_tokens', '+', ref('output_tokens'))), 'bigint').as('tokens'),
    )
    .where('user_id', '=', user.id)
    .where('created_at', '>', context.now() - DAY_MS)
    .executeTakeFirstOrThrow();
  if (!tokens || tokens < limit) return undefined;
  const message = `You have used ${tokens.toLocaleString('en')} tokens in the last 24 hours, and this server allows each member ${limit.toLocaleString('en')}. Try again later, or ask an administrator.`;
  return new DeskshopError('rate_limited', message, { cause: { retryAfterSeconds: 3600 } });
}
