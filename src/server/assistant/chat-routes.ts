import * as z from 'zod';
import { DeskshopError } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import { answerSchema, type ChatRequest, chatSchema, stopSchema } from '../../protocol/assistant.ts';
import { type Turn, turnSchema } from '../../protocol/threads.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { recoverReply } from '../threads/end-reply.ts';
import { startReply, stopReply } from '../threads/reply.ts';
import { assertRoomForTurns, createThread, isReplying, requireThread } from '../threads/threads.ts';
import { requireAgent } from './agents.ts';
import { saveAnswer } from './answers.ts';
import { saveTimeZone } from './costs.ts';
import { expandMessage } from './expand.ts';
import { checkTurn } from './model-turn.ts';
import { requireProject } from './projects.ts';
import { runAgent } from './run-agent.ts';

const MAX_TITLE_LENGTH = 60;

export const okSchema = z.object({ status: z.literal('ok') });
export const OK = { status: 'ok' } as const;

function toTitle(content: string): string {
  const characters = [...content.slice(0, 1000).replace(/\s+/g, ' ')];
  return characters.slice(0, MAX_TITLE_LENGTH).join('') + (characters.length > MAX_TITLE_LENGTH ? '…' : '');
}

async function assertFewReplies({ db, config, now }: ServerContext, userId: string): Promise<void> {
  const replying = await db
    .selectFrom('threads')
    .select('id')
    .where((where) => where.and({ user_id: userId, job_id: null }))
    .where('reply_to', 'is not', null)
    .where('lease_until', '>', now())
    .execute();
  if (replying.length >= config.limits.concurrentReplies)
    throw new DeskshopError(
      'rate_limited',
      `${replying.length} of your threads are being answered. Wait, or stop one.`,
    );
}

/** Whatever can be refused is refused before anything is saved. */
async function sendMessage(context: ServerContext, user: User, request: ChatRequest): Promise<Turn> {
  const { content, browser, timeZone, projectId } = request;
  const threadId = request.threadId ?? request.thread_id;
  const existing = threadId ? await requireThread(context.db, user.id, threadId) : undefined;
  const project = projectId && !existing ? await requireProject(context.db, user.id, projectId) : undefined;
  const expansion = await expandMessage(context, user.id, request);
  const { prompt } = expansion;
  const usual =
    request.agentId ?? request.agent_id ?? existing?.agent_id ?? project?.default_agent ?? undefined;
  const agent = await requireAgent(context, user.id, expansion.agent ?? usual);
  const model = request.model ?? undefined;
  if (timeZone) await saveTimeZone(context.db, user.id, timeZone);
  await checkTurn(context, { user, agent, model });
  await assertFewReplies(context, user.id);
  if (!existing) await assertRoomForTurns(context, user.id);
  const thread =
    existing ??
    (await createThread(context, user.id, {
      title: toTitle(content),
      agent_id: (await requireAgent(context, user.id, usual)).name,
      project_id: project?.id,
    }));
  const turn = { role: 'user', content, ...(prompt !== content && { expanded: prompt }) } as const;
  const started = await startReply(context, thread, { prompt: turn, agentId: agent.name }, (reply) =>
    runAgent(context, { user, reply, agent: agent.name, model, prompt, browser, isUnattended: false }),
  );
  return started.prompt;
}

export function addChatRoutes(api: Api, context: ServerContext): void {
  const post = { method: 'post', access: 'user' } as const;

  api.route(
    {
      ...post,
      path: '/chat',
      summary: "Send a message, and get the user's turn. The reply arrives on `/stream`",
      body: chatSchema,
      maxBodyBytes: context.config.limits.extensionBytes,
      status: 201,
      response: turnSchema,
    },
    ({ caller, body }) => sendMessage(context, caller.user, body),
  );

  api.route(
    {
      ...post,
      path: '/chat/stop',
      summary: 'Stop a reply, and keep what it has written',
      body: stopSchema,
      response: okSchema,
    },
    async ({ caller, body }) => {
      const thread = await requireThread(context.db, caller.user.id, body.threadId ?? body.thread_id ?? '');
      stopReply(context, thread.id);
      await recoverReply(context, thread);
      return OK;
    },
  );

  api.route(
    {
      ...post,
      path: '/chat/answer',
      summary: "Approve or decline a step, or report on a widget's command",
      body: answerSchema,
      maxBodyBytes: context.config.limits.extensionBytes,
    },
    async ({ caller, body }) => {
      const thread = await requireThread(context.db, caller.user.id, body.threadId);
      await recoverReply(context, thread);
      if (!isReplying(thread, context.now())) throw new DeskshopError('conflict', 'This reply has ended.');
      await saveAnswer(context, body);
    },
  );
}
