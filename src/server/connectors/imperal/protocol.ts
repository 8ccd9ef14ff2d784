// The messages between the server and the bridge in `python/`. An extension can write any of the bridge's.
import * as z from 'zod';
import type { Json } from '../../../common/json.ts';
import type { User } from '../../../protocol/accounts.ts';
import type { CallParams } from '../../../protocol/connectors.ts';

export const json = z.unknown() as z.ZodType<Json, Json>;
const text = z.string();

const extensionSchema = z.object({
  sdkVersion: text,
  appId: text,
  version: text,
  title: text,
  description: text,
  icon: text,
  functions: z.array(
    z.object({
      name: text,
      description: text,
      parameters: json,
      actionType: text,
      event: text,
      isForPrograms: z.boolean(),
    }),
  ),
  panels: z.array(
    z.object({
      id: text,
      slot: text,
      title: text,
      icon: text,
      refresh: text,
      isOverlay: z.boolean(),
      width: z.number().nullable().catch(null),
    }),
  ),
  skeletons: z.array(z.object({ section: text, description: text, ttl: z.number(), alerts: z.boolean() })),
  secrets: z.array(z.object({ name: text, description: text, writeMode: text, maxBytes: z.number() })),
  schedules: z.array(z.object({ name: text, cron: text })),
  emits: z.array(text),
  /** The events and signals that it has a handler for. */
  subscriptions: z.array(text),
  hooks: z.array(text),
  hasHealthCheck: z.boolean(),
  /** The kinds of things that it declares, and that the server has no place for. */
  unserved: z.array(text),
});

const issueSchema = z.object({
  rule: text,
  level: text,
  message: text,
  file: text,
  line: z.number(),
  fix: text,
});

const problemSchema = z.object({
  kind: z.enum(['old_python', 'missing_sdk', 'broken_sdk', 'missing_module', 'import_failed']),
  detail: text,
});

export const outcomeSchema = z.union([
  z.object({ error: z.object({ code: text, message: text }) }),
  z.object({ value: json }),
]);

const requestSchema = z.object({
  type: z.literal('request'),
  id: z.number(),
  /** The run whose code is asking. */
  run: text.nullable(),
  method: text,
  url: text,
  headers: z.record(text, text),
  /** Base64. */
  body: text,
});

export const bridgeMessageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ready'), extension: extensionSchema, issues: z.array(issueSchema) }),
  z.object({ type: z.literal('failed'), problem: problemSchema }),
  z.object({ type: z.literal('result'), id: text, outcome: outcomeSchema }),
  // This follows the result, once the run's background tasks have ended too.
  z.object({ type: z.literal('ended'), id: text }),
  z.object({ type: z.literal('pong') }),
  requestSchema,
]);

export type Extension = z.output<typeof extensionSchema>;
export type ValidatorIssue = z.output<typeof issueSchema>;
export type StartProblem = z.output<typeof problemSchema>;
export type Outcome = z.output<typeof outcomeSchema>;
export type BridgeRequest = z.output<typeof requestSchema>;

export interface HandlerCall {
  kind: 'function' | 'panel' | 'skeleton' | 'alert' | 'schedule' | 'event' | 'hook' | 'health';
  name: string;
  params: CallParams;
}

export interface HttpReply {
  status: number;
  headers: Record<string, string>;
  /** Base64. */
  body: string;
}

export type ServerMessage =
  | ({ type: 'run'; id: string; user: User } & HandlerCall)
  | { type: 'cancel'; id: string }
  | { type: 'ping' }
  | ({ type: 'reply'; id: number } & (HttpReply | { error: { code: string; message: string } }));
