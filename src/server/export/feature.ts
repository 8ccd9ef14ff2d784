import { ReadableStream } from 'node:stream/web';
import type { Feature } from '../feature.ts';
import { rateLimitError } from '../http/errors.ts';
import { getBaseUrl } from '../http/origin.ts';
import { onReplyEnd } from '../http/transfers.ts';
import { logFailure } from '../log/log.ts';

/** A download that has stood still for this long gives up its place. */
const IDLE_TIMEOUT_MS = 60_000;
const RETRY_AFTER_SECONDS = 30;

export const accountExport: Feature = {
  name: 'export',
  addRoutes(api, context) {
    const { config, now } = context;
    const exportingUserIds = new Set<string>();

    api.route(
      {
        method: 'get',
        path: '/account/export',
        summary: 'Download your account, as a backup that any Deskshop can restore',
        access: 'user',
        rawResponse: 'application/zip',
        streamsReply: true,
      },
      async ({ caller: { user }, http }) => {
        if (exportingUserIds.has(user.id))
          throw rateLimitError('This account is being exported already.', RETRY_AFTER_SECONDS);
        if (exportingUserIds.size >= config.limits.concurrentExports)
          throw rateLimitError('The server is busy with other exports.', RETRY_AFTER_SECONDS);
        const { incoming, outgoing } = http.env;
        const ended = new AbortController();
        exportingUserIds.add(user.id);
        outgoing.setTimeout(IDLE_TIMEOUT_MS, () => outgoing.destroy());
        onReplyEnd(http.env, () => {
          exportingUserIds.delete(user.id);
          ended.abort();
        });

        const { streamAccountZip } = await import('./account-zip.ts');
        const zip = await streamAccountZip(context, user.id, getBaseUrl(incoming, config), ended.signal);
        // The status has been sent by then, so only a broken connection can tell the client.
        zip.on('error', (error) => {
          if (!ended.signal.aborted) logFailure('An export failed', error);
          outgoing.destroy();
        });
        const date = new Date(now()).toISOString().slice(0, 10);
        // Unlike `Readable.toWeb` on Node 20, this reads nothing ahead of the client.
        return new Response(ReadableStream.from(zip) as BodyInit, {
          headers: {
            'Content-Type': 'application/zip',
            'Content-Disposition': `attachment; filename="deskshop-account-${date}.zip"`,
          },
        });
      },
    );
  },
};
