import * as z from 'zod';
import { LIMITS, MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { deleteUnusedFiles } from './maintenance.ts';
import { fitsQuota } from './records.ts';
import { ROW_BYTES } from './rows.ts';
import { editStream, quotaError, requireStream } from './streams.ts';

const PATH = '/streams/{streamId}/files/{hash}';
/** The largest bundle, with room for its zip's headers. */
const MAX_FILE_BYTES = LIMITS.unpackedBytes + 7 * MIB;
/** A file that is younger may be about to get its install. */
const GRACE_MS = 60_000;

/** The server never opens these zips. Each device checks the hash and validates the bundle when it gets one. */
export function addFileRoutes(api: Api, context: ServerContext): void {
  api.route(
    {
      method: 'put',
      path: PATH,
      summary: 'Upload a bundle under the hash of its content',
      access: 'user',
      query: z.object({ id: z.string().max(1000).default(''), type: z.string().max(20).default('widget') }),
      rawBody: 'application/zip',
      maxBodyBytes: MAX_FILE_BYTES,
    },
    async ({ caller, params: { streamId, hash }, query, readBody }) => {
      requireStream(caller, streamId);
      if (!/^[0-9a-f]{64}$/.test(hash))
        throw new DeskshopError('invalid_arguments', 'The hash must be SHA-256, in lowercase hex.');
      const content = await readBody();
      if (content.length === 0)
        throw new DeskshopError('invalid_arguments', 'The body is empty. Send a zip.');
      await editStream(context, caller, streamId, async (transaction) => {
        const { trx, stream, now } = transaction;
        const replaced = await trx
          .deleteFrom('files')
          .where('stream_id', '=', streamId)
          .where('hash', '=', hash)
          .returning('size')
          .executeTakeFirst();
        stream.used_bytes -= replaced?.size ?? 0;
        const size = content.length + ROW_BYTES;
        if (!fitsQuota(transaction, size)) await deleteUnusedFiles(transaction, now - GRACE_MS);
        if (!fitsQuota(transaction, size)) throw quotaError(context);
        stream.used_bytes += size;
        await trx
          .insertInto('files')
          .values({
            stream_id: streamId,
            hash,
            bundle_id: query.id,
            bundle_type: query.type,
            size,
            written_at: now,
            content,
          })
          .execute();
      });
    },
  );

  api.route(
    {
      method: 'get',
      path: PATH,
      summary: 'Download a bundle',
      access: 'user',
      rawResponse: 'application/zip',
    },
    async ({ caller, params: { streamId, hash } }) => {
      const file = await context.db
        .selectFrom('files')
        .select('content')
        .where('stream_id', '=', requireStream(caller, streamId))
        .where('hash', '=', hash)
        .executeTakeFirst();
      if (!file)
        throw new DeskshopError('not_found', 'The server does not have its files. Install it again.');
      return new Response(file.content as Uint8Array<ArrayBuffer>, {
        headers: { 'Content-Type': 'application/zip', 'Content-Disposition': 'attachment' },
      });
    },
  );
}
