import { syncReplySchema, syncRequestSchema } from '../../protocol/sync.ts';
import type { Feature } from '../feature.ts';
import { addClaimRoute } from './claims.ts';
import { exchange } from './exchange.ts';
import { addFileRoutes } from './files.ts';
import { addSocketRoute } from './socket.ts';
import { requireStream } from './streams.ts';
import { MIGRATIONS } from './tables.ts';

export const sync: Feature = {
  name: 'sync',
  migrations: MIGRATIONS,
  addRoutes(api, context) {
    api.route(
      {
        method: 'post',
        path: '/streams/{streamId}/sync',
        summary: "Push changes, and get those after a cursor. An account's stream has the user's id.",
        access: 'user',
        body: syncRequestSchema,
        maxBodyBytes: context.config.limits.syncBodyBytes,
        response: syncReplySchema,
        isRepeatable: true,
      },
      ({ caller, params, body }) => exchange(context, caller, requireStream(caller, params.streamId), body),
    );
    addSocketRoute(api, context);
    addFileRoutes(api, context);
    addClaimRoute(api, context);
  },
};
