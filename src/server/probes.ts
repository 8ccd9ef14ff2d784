// What a supervisor or a load balancer asks of a node.
import { sql } from 'kysely';
import * as z from 'zod';
import { DeskshopError } from '../common/errors.ts';
import type { ServerContext } from './context.ts';
import type { Feature } from './feature.ts';
import { logFailure } from './log/log.ts';

const DATABASE_TIMEOUT_MS = 3000;
const PROBE = {
  method: 'get',
  access: 'public',
  response: z.object({ status: z.literal('ok') }),
  isMonitor: () => true,
} as const;
const OK = { status: 'ok' } as const;

const stopping = new WeakSet<ServerContext>();

/** From now on the node is not ready, though it may go on answering for a while. */
export function markStopping(context: ServerContext): void {
  stopping.add(context);
}

/** Returns a query's result, or `undefined` if it fails or takes longer than a monitor would wait. */
export function askDatabase<T>(query: Promise<T>): Promise<T | undefined> {
  return new Promise<T>((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('The query is taking too long.')), DATABASE_TIMEOUT_MS);
    query.then(resolve, reject).finally(() => clearTimeout(timer));
  }).catch((error: unknown) => void logFailure('The database does not answer', error));
}

export const probes: Feature = {
  name: 'probes',
  addRoutes(api, context) {
    api.route({ ...PROBE, path: '/live', summary: 'Check that this node is running' }, () => OK);

    // No rate limit applies, so probes that overlap share one query.
    let check: Promise<unknown> | undefined;
    api.route({ ...PROBE, path: '/ready', summary: 'Check that this node can take requests' }, async () => {
      if (stopping.has(context)) throw new DeskshopError('not_available', 'This node is stopping.');
      check ??= askDatabase(sql`select 1`.execute(context.db)).finally(() => {
        check = undefined;
      });
      if (await check) return OK;
      throw new DeskshopError('not_available', 'This node cannot reach its database.');
    });
  },
};
