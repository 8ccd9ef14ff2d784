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
export type ReplyEvent =
  | { type: 'start'; agentId: string | null }
  | { type: 'text-delta'; delta: string }
  | { type: 'tool-start' | 'tool-end'; tool: ToolCall }
  | { type: 'message'; message: Turn }
  | { type: 'error'; error: string }
  | { type: 'finish' | 'stopped' };

/** `turnId` is the turn that is being answered. `sequence` rises by one for each event of a thread. */
export type ThreadEvent = ReplyEvent & { threadId: string; turnId: string; sequence: number };

/** These go to every socket of an account. `connected` comes first, and again when some may have been lost. */
export type AccountEvent =
  | { type: 'connected'; threadId: string | null }
  | { type: 'extension-changed'; id: string; extensionType: string; change: 'saved' | 'deleted' }
  | { type: 'thread-updated'; threadId: string }
  | { type: 'job-updated'; id: string }
  | { type: 'review-updated' }
  /** The account has shared cards, invitations or notices about them, or those have changed. */
  | { type: 'shares' }
  /** An administrator has allowed a private origin. It is not named, since only administrators may list them. */
  | { type: 'origin-allowed' }
  | { type: 'share-edit-discarded'; cardId: string }
  /** Something waits on the server for a desktop to take it. */
  | { type: 'notifications' | 'desktop-changes' };

export type StreamEvent = ThreadEvent | AccountEvent;
