import * as z from 'zod';
import {
  newThreadSchema,
  newTurnSchema,
  threadDetailSchema,
  threadPatchSchema,
} from '../../protocol/assistant.ts';
import { threadSchema, turnSchema } from '../../protocol/threads.ts';
import type { ServerContext } from '../context.ts';
import { writeTransaction } from '../database/database.ts';
import type { Api } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import { announce } from '../threads/announce.ts';
import { recoverReply } from '../threads/end-reply.ts';
import { stopReply } from '../threads/reply.ts';
import {
  assertRoomForTurns,
  createThread,
  insertTurn,
  listTurns,
  requireThread,
  type ThreadRow,
  toThread,
} from '../threads/threads.ts';
import { requireAgent } from './agents.ts';
import { requireProject } from './projects.ts';

interface Target {
  caller: { user: { id: string } };
  params: { threadId: string };
}

const limitSchema = z.coerce.number().int().min(1).max(10_000).default(200);
const filterSchema = z.object({
  agent_id: z.string().optional(),
  project_id: z.string().optional(),
  limit: limitSchema,
});

export function addThreadRoutes(api: Api, context: ServerContext): void {
  const { db, now } = context;
  const all = { path: '/threads', access: 'user' } as const;
  const one = { path: '/threads/{threadId}', access: 'user' } as const;
  const turns = { path: '/threads/{threadId}/turns', access: 'user' } as const;
  const query = z.object({ limit: limitSchema });
  const response = threadSchema;
  const find = ({ caller, params }: Target): Promise<ThreadRow> =>
    requireThread(db, caller.user.id, params.threadId);
  const announceChange = ({ id, user_id }: ThreadRow): void =>
    announce(context, user_id, { type: 'thread-updated', threadId: id });

  api.route(
    {
      ...all,
      method: 'get',
      summary: 'List threads, latest first',
      query: filterSchema,
      response: z.array(response),
    },
    async ({ caller, query: { limit, ...filter } }) => {
      const rows = await db
        .selectFrom('threads')
        .selectAll()
        .where((where) => where.and({ ...filter, user_id: caller.user.id }))
        .orderBy('updated_at', 'desc')
        .limit(limit)
        .execute();
      return rows.map((row) => toThread(row, now()));
    },
  );

  api.route(
    {
      ...all,
      method: 'post',
      summary: 'Start a thread with an agent',
      body: newThreadSchema,
      status: 201,
      response,
    },
    async ({ caller: { user }, body }) => {
      if (!body.agent_id)
        throw apiError('invalid_arguments', 'agent_id is required', 'Name the agent in agent_id.');
      const agent_id = (await requireAgent(context, user.id, body.agent_id)).name;
      const project_id = body.project_id ? (await requireProject(db, user.id, body.project_id)).id : null;
      return toThread(
        await createThread(context, user.id, { title: body.title, agent_id, project_id }),
        now(),
      );
    },
  );

  api.route(
    {
      ...one,
      method: 'get',
      summary: 'Read a thread with its last turns',
      query,
      response: threadDetailSchema,
    },
    async (request) => {
      await recoverReply(context, await find(request));
      const row = await find(request);
      const found = await listTurns(db, row.id, request.query.limit);
      return { ...toThread(row, now()), turns: found, sequence: row.last_sequence };
    },
  );

  api.route(
    {
      ...one,
      method: 'patch',
      summary: 'Rename a thread, or change its agent',
      body: threadPatchSchema,
      response,
    },
    async (request) => {
      const row = await find(request);
      const { title, agent_id } = request.body;
      const change = {
        title_json: title === undefined ? row.title_json : JSON.stringify(title),
        agent_id: agent_id ? (await requireAgent(context, row.user_id, agent_id)).name : row.agent_id,
      };
      await db.updateTable('threads').set(change).where('id', '=', row.id).execute();
      announceChange(row);
      return toThread({ ...row, ...change }, now());
    },
  );

  api.route({ ...one, method: 'delete', summary: 'Delete a thread and its turns' }, async (request) => {
    const row = await find(request);
    await db.deleteFrom('threads').where('id', '=', row.id).execute();
    stopReply(context, row.id);
    announceChange(row);
  });

  api.route(
    {
      ...turns,
      method: 'get',
      summary: "List a thread's last turns, oldest first",
      query,
      response: z.array(turnSchema),
    },
    async (request) => listTurns(db, (await find(request)).id, request.query.limit),
  );

  api.route(
    {
      ...turns,
      method: 'post',
      summary: 'Add a turn that no agent answers',
      body: newTurnSchema,
      maxBodyBytes: context.config.limits.extensionBytes,
      status: 201,
      response: turnSchema,
    },
    async (request) => {
      const row = await find(request);
      const { data: role } = turnSchema.shape.role.safeParse(request.body.role);
      if (!role) {
        const message = 'A role is user, assistant, system or tool.';
        throw apiError('invalid_arguments', `invalid role: ${request.body.role}`, message);
      }
      await assertRoomForTurns(context, row.user_id);
      const turn = await writeTransaction(db, async (trx) => {
        await trx.updateTable('threads').set({ updated_at: now() }).where('id', '=', row.id).execute();
        const agent_id = role === 'assistant' ? row.agent_id : null;
        return insertTurn(trx, row, { ...request.body, role, agent_id }, now());
      });
      announceChange(row);
      return turn;
    },
  );
}
