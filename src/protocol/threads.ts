// Conversations, and what `/stream` says about them. Keys are spelled as in Daemion's API.
import * as z from 'zod';

export const threadSchema = z.object({
  id: z.string(),
  title: z.string(),
  agent_id: z.string().nullable(),
  project_id: z.string().nullable(),
  /** Set if the thread holds the runs of one job. */
  job_id: z.string().nullable(),
  is_replying: z.boolean(),
  created_at: z.string(),
  updated_at: z.string(),
});

/** A step that a reply took: a tool that an agent called, or a part of a job. */
export const toolCallSchema = z.object({
  id: z.string(),
  name: z.string(),
  /** What it did, for people. */
  title: z.string().optional(),
  input: z.unknown().optional(),
  status: z.enum(['running', 'done', 'failed', 'declined']),
  output: z.unknown().optional(),
  /** How much of the turn's text had been written before it. */
  position: z.number().optional(),
  /** The extension that it created or changed. */
  made: z.object({ id: z.string(), type: z.string(), name: z.string() }).optional(),
  /** While it waits for the user: what they are asked, and until when. */
  approval: z.object({ question: z.string(), expires_at: z.string() }).optional(),
  /** While it waits for the browser with this id to run a widget's command. */
  browser: z.object({ id: z.string(), command: z.string() }).optional(),
});

export const turnSchema = z.object({
  id: z.string(),
  thread_id: z.string(),
  agent_id: z.string().nullable(),
  role: z.enum(['user', 'assistant', 'system', 'tool']),
  content: z.string(),
  /** What the agent was given, if the content is a command. */
  expanded: z.string().optional(),
  model: z.string().nullable(),
  cost_usd: z.number().nullable(),
  project_id: z.string().nullable(),
  created_at: z.string(),
  status: z.enum(['done', 'stopped', 'failed']),
  /** Why it failed. */
  error: z.string().optional(),
  /** Picks a renderer. */
  content_type: z.string().optional(),
  tools: z.array(toolCallSchema).optional(),
  /** `is_estimate` is set if the provider has not counted every request, as when one was stopped. */
  usage: z
    .object({ input_tokens: z.number(), output_tokens: z.number(), is_estimate: z.boolean().optional() })
    .optional(),
});

export type Thread = z.output<typeof threadSchema>;
export type ToolCall = z.output<typeof toolCallSchema>;
export type Turn = z.output<typeof turnSchema>;

/**
 * What happens during one reply. It begins with `start`, and ends with `message` and then `finish` or `stopped`.
 * `tool-start` is repeated when a step begins or stops waiting.
 */
const replyEventSchema = z.union([
  z.object({ type: z.literal('start'), agentId: z.string().nullable() }),
  z.object({ type: z.literal('text-delta'), delta: z.string() }),
  z.object({ type: z.enum(['tool-start', 'tool-end']), tool: toolCallSchema }),
  z.object({ type: z.literal('message'), message: turnSchema }),
  z.object({ type: z.literal('error'), error: z.string() }),
  z.object({ type: z.enum(['finish', 'stopped']) }),
]);

/** `turnId` is the turn that is being answered. `sequence` rises by one for each event of a thread. */
const threadEventSchema = replyEventSchema.and(
  z.object({ threadId: z.string(), turnId: z.string(), sequence: z.int() }),
);

/** These go to every socket of an account. `connected` comes first, and again when some may have been lost. */
const accountEventSchema = z.union([
  z.object({ type: z.literal('connected'), threadId: z.string().nullable() }),
  z.object({
    type: z.literal('extension-changed'),
    id: z.string(),
    extensionType: z.string(),
    change: z.enum(['saved', 'deleted']),
  }),
  z.object({ type: z.literal('thread-updated'), threadId: z.string() }),
  z.object({ type: z.literal('job-updated'), id: z.string() }),
  z.object({ type: z.literal('review-updated') }),
  // The account has shared cards, invitations or notices about them, or those have changed.
  z.object({ type: z.literal('shares') }),
  // An administrator has allowed a private origin. It is not named, since only administrators may list them.
  z.object({ type: z.literal('origin-allowed') }),
  z.object({ type: z.literal('share-edit-discarded'), cardId: z.string() }),
  // Something waits on the server for a desktop to take it.
  z.object({ type: z.enum(['notifications', 'desktop-changes']) }),
]);

export const streamEventSchema = z.union([threadEventSchema, ...accountEventSchema.options]);

export type ReplyEvent = z.output<typeof replyEventSchema>;
export type ThreadEvent = z.output<typeof threadEventSchema>;
export type AccountEvent = z.output<typeof accountEventSchema>;
export type StreamEvent = z.output<typeof streamEventSchema>;
