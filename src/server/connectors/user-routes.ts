import type { WebSocket } from 'ws';
import * as z from 'zod';
import {
  activitySchema,
  type ConnectorMessage,
  callRequestSchema,
  callResultSchema,
  connectorListSchema,
  connectorMessageSchema,
  connectorSchema,
  notificationListSchema,
  viewRequestSchema,
} from '../../protocol/connectors.ts';
import { isAdministrator } from '../accounts/users.ts';
import { paceCatchUp } from '../broker/pace.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { sendOrDrop } from '../http/sockets.ts';
import { listCalls, takeNotifications } from './activity.ts';
import { callFunction, serveView } from './calls.ts';
import { describeConnector } from './describe.ts';
import { getUserTopic } from './host.ts';
import type { Instance, Instances } from './instances.ts';
import { getRecordOwner, readAllRecords } from './records.ts';
import { requireConnector } from './stored.ts';

/** A device that has left this much unread is not reading. It loads its views again when it connects. */
const MAX_BUFFERED_BYTES = 256 * 1024;
const RECORDS_FORMAT = 1;

export function addUserRoutes(api: Api, context: ServerContext, instances: Instances): void {
  addReadingRoutes(api, context, instances);
  addCallRoutes(api, context, instances);
  addEventRoutes(api, context);
}

function addReadingRoutes(api: Api, { db, config }: ServerContext, instances: Instances): void {
  const get = { method: 'get', access: 'user' } as const;

  api.route(
    { ...get, path: '/connectors', summary: 'List the connectors', response: connectorListSchema },
    async ({ caller }) => {
      const rows = await db.selectFrom('connectors').selectAll().orderBy('slug').execute();
      return {
        connectors: await Promise.all(rows.map((row) => describeConnector(config, row, caller.user))),
        allowsPrograms: config.allowsPrograms === true,
      };
    },
  );

  api.route(
    {
      ...get,
      path: '/connectors/{connectorName}',
      summary: "Read a connector's status, functions and views",
      response: connectorSchema,
    },
    async ({ caller, params }) =>
      describeConnector(config, await requireConnector(db, params.connectorName), caller.user),
  );

  api.route(
    {
      ...get,
      path: '/connectors/{connectorName}/activity',
      summary: "List the caller's recent calls, and for an administrator the connector's log",
      response: activitySchema,
    },
    async ({ caller: { user }, params }) => {
      const { id } = await requireConnector(db, params.connectorName);
      return {
        calls: await listCalls(db, { connector_id: id, user_id: user.id }),
        log: isAdministrator(user) ? [...instances.getLogLines(id)] : [],
      };
    },
  );

  api.route(
    {
      ...get,
      path: '/connectors/{connectorName}/records',
      summary: 'Download what a connector keeps for the caller, without secrets',
      response: z.unknown(),
    },
    async ({ caller, params }) => {
      const row = await requireConnector(db, params.connectorName);
      const collections = await readAllRecords(db, getRecordOwner(row), caller.user.id);
      return { version: RECORDS_FORMAT, connector: row.name, collections };
    },
  );
}

function addCallRoutes(api: Api, context: ServerContext, instances: Instances): void {
  const maxBodyBytes = context.config.limits.connectorCallBytes;
  const post = { method: 'post', access: 'user', maxBodyBytes, response: callResultSchema } as const;
  const getInstance = async (name: string): Promise<Instance> =>
    instances.get(await requireConnector(context.db, name));

  api.route(
    {
      ...post,
      path: '/connectors/{connectorName}/call',
      summary: 'Run a function as the caller',
      body: callRequestSchema,
    },
    async ({ caller, params, body }) =>
      callFunction(context, await getInstance(params.connectorName), caller.user, body),
  );

  api.route(
    {
      ...post,
      path: '/connectors/{connectorName}/view',
      summary: "Answer a request of one of the connector's own views",
      body: viewRequestSchema,
    },
    async ({ caller, params, body }) =>
      serveView(context, await getInstance(params.connectorName), caller.user, body),
  );
}

function addEventRoutes(api: Api, context: ServerContext): void {
  const { db, broker } = context;

  function announceEvents(socket: WebSocket, userId: string): void {
    const send = (message: ConnectorMessage): void => sendOrDrop(socket, message, MAX_BUFFERED_BYTES);
    const sendMissed = (): void => send({ type: 'missed' });
    socket.once(
      'close',
      broker.subscribe(getUserTopic(userId), send, () => paceCatchUp(context, sendMissed)),
    );
    sendMissed();
  }

  api.socket(
    {
      path: '/connector-events',
      summary: "Receive the events of the caller's connectors",
      access: 'user',
      messages: connectorMessageSchema,
    },
    ({ caller }) =>
      (socket) =>
        announceEvents(socket, caller.user.id),
  );

  api.route(
    {
      method: 'post',
      path: '/connector-notifications/take',
      summary: 'Take the notifications that connectors have left for the caller',
      access: 'user',
      response: notificationListSchema,
    },
    async ({ caller }) => ({ notifications: await takeNotifications(db, caller.user.id) }),
  );
}
