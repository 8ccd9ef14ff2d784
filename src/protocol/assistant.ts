// What is sent to the assistant, and what the routes of threads, agents and projects return.
import * as z from 'zod';
import { tryOrUndefined } from '../common/errors.ts';
import { agentIdSchema } from './extensions.ts';
import { threadSchema, turnSchema } from './threads.ts';

const MAX_MESSAGE_LENGTH = 100_000;
const MAX_BROWSER_COMMANDS = 60;

const idSchema = z.string().max(100);
const titleSchema = z.string().trim().min(1).max(200);

const browserCommandSchema = z.object({
  /** The bundle's slug and the command's id, with a slash between them. */
  id: z.string().max(200),
  title: z.string().max(300),
  /** A JSON Schema. */
  parameters: z.record(z.string(), z.unknown()),
});

export const chatSchema = z.object({
  content: z.string({ error: 'content must be a string' }).trim().min(1).max(MAX_MESSAGE_LENGTH),
  threadId: idSchema.nullish(),
  thread_id: idSchema.nullish(),
  agentId: agentIdSchema.nullish(),
  agent_id: agentIdSchema.nullish(),
  /** The project of a new thread. */
  projectId: idSchema.nullish(),
  model: z.string().max(200).nullish(),
  timeZone: z
    .string()
    .refine(
      (timeZone) => tryOrUndefined(() => new Intl.DateTimeFormat('en', { timeZone })),
      'Use an IANA time zone, such as Europe/Berlin',
    )
    .optional(),
  /** The agent is given this action's handler instead of the content. */
  action: z.object({ name: idSchema, turnId: idSchema }).optional(),
  /** The agent is given what it was given for this earlier turn. */
  retryTurnId: idSchema.optional(),
  /** The sender, and the widgets' commands that it can run. */
  browser: z
    .object({ id: idSchema, commands: z.array(browserCommandSchema).max(MAX_BROWSER_COMMANDS) })
    .optional(),
});

export const stopSchema = chatSchema
  .pick({ threadId: true, thread_id: true })
  .refine(({ threadId, thread_id }) => threadId ?? thread_id, {
    path: ['threadId'],
    error: 'Name the thread',
  });

const stepKeys = { threadId: idSchema, stepId: z.string().regex(/^\w{1,100}$/) };

/** Each kind is accepted once for a step. A browser sends `start` before it runs a command, so only one runs it. */
export const answerSchema = z.discriminatedUnion('kind', [
  z.object({ ...stepKeys, kind: z.literal('approval'), approved: z.boolean() }),
  z.object({ ...stepKeys, kind: z.literal('start') }),
  z.object({
    ...stepKeys,
    kind: z.literal('result'),
    value: z.unknown().optional(),
    error: z.string().optional(),
  }),
]);

export const newThreadSchema = z.object({
  agent_id: agentIdSchema.optional(),
  title: titleSchema.default('New thread'),
  project_id: idSchema.nullish(),
});

export const threadPatchSchema = z.object({ title: titleSchema, agent_id: agentIdSchema }).partial();

export const newTurnSchema = z.object({
  role: z.string().max(100),
  content: z.string({ error: 'content must be a string' }).max(MAX_MESSAGE_LENGTH),
  content_type: z.string().max(100).optional(),
});

export const threadDetailSchema = threadSchema.extend({
  /** The last ones, oldest first. */
  turns: z.array(turnSchema),
  /** The `sequence` of the last event that this reply takes into account. */
  sequence: z.number(),
});

export const agentSummarySchema = z.object({
  id: z.string(),
  name: z.string(),
  title: z.string(),
  description: z.string(),
  model: z.string().nullable(),
  enabled: z.boolean(),
});

export const projectFieldsSchema = z.object({
  name: titleSchema,
  path: z.string().min(1).max(500),
  description: z.string().max(2000).nullable(),
  icon: z.string().max(100).nullable(),
  color: z.string().max(100).nullable(),
  default_agent: agentIdSchema.nullable(),
  agent_ids: z.array(agentIdSchema).max(100),
});

export const projectSchema = projectFieldsSchema.extend({
  id: z.string(),
  archived_at: z.string().nullable(),
  created_at: z.string(),
  updated_at: z.string(),
});

export type BrowserCommand = z.output<typeof browserCommandSchema>;
export type ChatRequest = z.output<typeof chatSchema>;
export type Answer = z.output<typeof answerSchema>;
export type ThreadDetail = z.output<typeof threadDetailSchema>;
export type Project = z.output<typeof projectSchema>;
