import { claimReplySchema, claimRequestSchema } from '../../protocol/sync.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { rateLimitError } from '../http/errors.ts';
import { editStream, requireStream } from './streams.ts';

const MAX_CLAIMS_PER_STREAM = 10_000;

/** Lets one device of an account take a reminder or a job, which all of them have. */
export function addClaimRoute(api: Api, context: ServerContext): void {
  api.route(
    {
      method: 'post',
      path: '/streams/{streamId}/claims',
      summary: 'Take names that no other device holds, for a time',
      access: 'user',
      body: claimRequestSchema,
      response: claimReplySchema,
    },
    ({ caller, params, body }) =>
      editStream(context, caller, requireStream(caller, params.streamId), async ({ trx, stream, now }) => {
        if (body.names.length === 0) return { granted: [] };
        await trx
          .deleteFrom('claims')
          .where('stream_id', '=', stream.id)
          .where('expires_at', '<=', now)
          .execute();
        const { count } = await trx
          .selectFrom('claims')
          .select(({ fn }) => fn.countAll<number>().as('count'))
          .where('stream_id', '=', stream.id)
          .executeTakeFirstOrThrow();
        if (count >= MAX_CLAIMS_PER_STREAM) throw rateLimitError(`This account holds ${count} claims.`, 60);
        const claim = { stream_id: stream.id, token_id: caller.tokenId, expires_at: now + body.durationMs };
        const granted = await trx
          .insertInto('claims')
          .values([...new Set(body.names)].map((name) => ({ ...claim, name })))
          .onConflict((conflict) =>
            conflict
              .columns(['stream_id', 'name'])
              .doUpdateSet({ expires_at: claim.expires_at })
              .where('claims.token_id', '=', caller.tokenId),
          )
          .returning('name')
          .execute();
        return { granted: granted.map(({ name }) => name) };
      }),
  );
}
