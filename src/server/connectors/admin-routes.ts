import * as z from 'zod';
import type { User } from '../../protocol/accounts.ts';
import { type ConnectorInfo, connectorSchema, connectorSettingsSchema } from '../../protocol/connectors.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { describeConnector } from './describe.ts';
import type { Instances } from './instances.ts';
import { requireConnector } from './stored.ts';

const loadManage = (): Promise<typeof import('./manage.ts')> => import('./manage.ts');

export function addAdminRoutes(api: Api, context: ServerContext, instances: Instances): void {
  const { db, config } = context;
  const one = { path: '/connectors/{connectorName}', access: 'admin' } as const;
  const saving = { access: 'admin', body: connectorSettingsSchema, response: connectorSchema } as const;
  const describe = async (name: string, user: User): Promise<ConnectorInfo> =>
    describeConnector(config, await requireConnector(db, name), user);

  api.route(
    {
      ...saving,
      method: 'post',
      path: '/connectors',
      summary: 'Add a connector, once it has answered',
      status: 201,
    },
    async ({ caller, body }) => {
      await (await loadManage()).connect(context, instances, body);
      return describe(body.name, caller.user);
    },
  );

  api.route(
    {
      ...one,
      ...saving,
      method: 'put',
      summary: "Replace a connector's settings, once it has answered with them",
    },
    async ({ caller, params, body }) => {
      const row = await requireConnector(db, params.connectorName);
      await (await loadManage()).connect(context, instances, body, row);
      return describe(row.name, caller.user);
    },
  );

  api.route(
    {
      method: 'post',
      path: '/connectors/{connectorName}/refresh',
      summary: 'Restart a connector, and read what it offers again',
      access: 'admin',
      response: connectorSchema,
    },
    async ({ caller, params }) => {
      const row = await requireConnector(db, params.connectorName);
      await (await loadManage()).restart(context, instances, row);
      return describe(row.name, caller.user);
    },
  );

  api.route(
    {
      ...one,
      method: 'delete',
      summary: "Remove a connector. Users' records are kept, unless erase is true",
      query: z.object({ erase: z.enum(['true', 'false']).optional() }),
    },
    async ({ params, query }) => {
      const row = await requireConnector(db, params.connectorName);
      await (await loadManage()).remove(context, instances, row, query.erase === 'true');
    },
  );
}
