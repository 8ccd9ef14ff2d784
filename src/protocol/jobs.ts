// A job's definition, and what the API says about its runs. The assistant shows the descriptions to its model.
import * as z from 'zod';
import { agentIdSchema } from './extensions.ts';

export const JOB_PRIORITIES = ['low', 'normal', 'high', 'urgent'] as const;
export const DEFAULT_JOB_SECONDS = 600;
const MAX_JOB_SECONDS = 86_400;

const nameSchema = z.string().regex(/^[\w-]{1,100}$/, "Use an extension's name");
const shortText = z.string().trim().min(1).max(200);
const pathSchema = z.string().min(1).max(500);
export const eventNameSchema = z
  .string()
  .regex(/^[^\s\p{C}]{1,400}$/u, 'Use a name with no spaces, such as "door.opened"');

const requestKeys = {
  method: z.enum(['GET', 'POST', 'PUT', 'PATCH', 'DELETE']).optional().describe('The default is GET.'),
  body: z.unknown().optional().describe('Text is sent as it is, and anything else as JSON.'),
};

export const triggerSchema = z.looseObject({
  type: z.enum(['cron', 'manual', 'chain', 'event', 'webhook']).optional(),
  expression: z.string().max(400).optional().describe('Another name for `schedule`, `after` or `event`.'),
  schedule: shortText.optional().describe('cron: five fields, such as "0 8 * * 1-5".'),
  timezone: shortText.optional().describe('cron: an IANA zone. The default is UTC.'),
  after: nameSchema.optional().describe('chain: the job whose success starts this one.'),
  event: eventNameSchema
    .optional()
    .describe(
      'event: job.succeeded, job.failed, extension.saved, extension.deleted, connector.<name>.<event>, or a name sent to POST /events.',
    ),
  match: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .optional()
    .describe('event: values that its data must have, such as {"job": "backup"}.'),
});

const outputSchema = z
  .looseObject({
    widget: nameSchema.optional().describe('The name of a widget extension, whose card shows the result.'),
    storage: z
      .object({ slug: shortText, key: shortText, card: shortText.or(z.int()).optional() })
      .optional()
      .describe("A key in `ctx.storage` of an installed widget's card."),
    notify: shortText.or(z.boolean()).optional().describe('true, or the title of the notification.'),
    only_changed: z.boolean().optional().describe('With `notify`: only if the result differs from the last.'),
    file: pathSchema
      .optional()
      .describe('A file of the account, such as "reports/{{date}}.md". It is replaced.'),
    job: nameSchema.optional().describe('A job to start, with the result as its data.'),
  })
  .refine(
    (output) =>
      ['widget', 'storage', 'notify', 'file', 'job', 'engram', 'slack'].some((key) => key in output),
    'An output needs one of widget, storage, notify, file and job',
  );

const contextSchema = z
  .looseObject({
    read: pathSchema.optional().describe("A file of the account, or a job's name for its last result."),
  })
  .refine((entry) => 'read' in entry || 'engram' in entry, 'Name a file or a job in `read`');

export const jobDefinitionSchema = z
  .looseObject({
    schedule: shortText.optional().describe('A cron pattern of five fields, such as "0 8 * * 1-5".'),
    timezone: shortText
      .optional()
      .describe('The IANA zone of the schedule, such as "Europe/Berlin". The default is UTC.'),
    trigger: triggerSchema
      .optional()
      .describe('Instead of `schedule`. With neither, the job runs only when it is asked to.'),
    fetch: z
      .object({
        url: z.url({ protocol: /^https?$/, error: 'Use an http or https address' }).max(2000),
        headers: z.record(z.string(), z.string()).optional().describe('No secrets: use an integration.'),
        ...requestKeys,
      })
      .optional()
      .describe('Gets the result from an address, as JSON or text. It needs no model.'),
    connector: z
      .object({
        name: shortText.regex(/^\P{Cc}*$/u, "Use a connector's name"),
        function: shortText,
        params: z.record(z.string(), z.json()).optional(),
        allow_destructive: z.boolean().optional().describe('A destructive function is refused without it.'),
      })
      .optional()
      .describe("Gets the result from a connector's function. It needs no model."),
    integration: z
      .object({ name: nameSchema, path: z.string().max(2000).optional(), ...requestKeys })
      .optional()
      .describe("Gets the result from an integration's endpoint, with its credential. It needs no model."),
    pick: pathSchema.optional().describe('Keeps one part of the data, such as "items.0.price".'),
    template: z
      .string()
      .max(10_000)
      .optional()
      .describe('Turns the data into text. {{a.b}} is a part of it, and {{value}} all of it.'),
    prompt: z
      .string()
      .optional()
      .describe('What to ask the agent, which is also given the data. Its reply becomes the result.'),
    prompt_file: pathSchema
      .optional()
      .describe("A file that holds the prompt. The default is prompt.md in the job's folder."),
    agent_id: agentIdSchema.optional().describe('The agent to ask. The default is daemion.'),
    agent: agentIdSchema.optional().describe('Another name for `agent_id`.'),
    owner_agent_id: agentIdSchema.nullish().describe('The agent in whose latest thread the runs appear.'),
    context: z.array(contextSchema).max(20).optional().describe('More data for the agent.'),
    outputs: z.array(outputSchema).max(20).optional().describe('Where the result goes.'),
    chains: z.array(nameSchema).max(20).optional().describe('Jobs to start after this one succeeds.'),
    priority: z.enum(JOB_PRIORITIES).optional().describe('Which of the waiting runs starts first.'),
    max_duration: z
      .number()
      .positive()
      .max(MAX_JOB_SECONDS)
      .optional()
      .describe(`The seconds after which a run is cancelled. The default is ${DEFAULT_JOB_SECONDS}.`),
  })
  .refine(
    ({ fetch, connector, integration }) => [fetch, connector, integration].filter(Boolean).length < 2,
    'Use only one of fetch, connector and integration',
  );

export const jobRunSchema = z.object({
  id: z.string(),
  job: z.string(),
  status: z.enum(['queued', 'running', 'succeeded', 'failed', 'stopped', 'skipped']),
  /** What started it. `agent` is an agent's tool. */
  trigger: z.enum(['cron', 'manual', 'agent', 'chain', 'event', 'webhook']),
  dry: z.boolean(),
  thread_id: z.string().nullable(),
  /** The `turnId` of its events on `/stream`. */
  turn_id: z.string().optional(),
  created_at: z.string(),
  started_at: z.string().nullable(),
  finished_at: z.string().nullable(),
  duration_ms: z.number().nullable(),
  /** The beginning of what it wrote in its thread. */
  output: z.string().optional(),
  error: z.string().optional(),
  cost_usd: z.number().nullish(),
});

export const jobSummarySchema = z.object({
  id: z.string(),
  name: z.string(),
  description: z.string(),
  enabled: z.boolean(),
  trigger: triggerSchema,
  next_run_at: z.string().nullable(),
  /** Dry runs do not count. */
  last_run: jobRunSchema.nullable(),
  /** The parts of the definition that this server cannot serve. */
  warnings: z.array(z.string()),
});

export const startedRunSchema = z.object({
  job: z.string(),
  dry: z.boolean(),
  threadId: z.string(),
  status: z.literal('started'),
  runId: z.string(),
});

export const webhookSchema = z.object({ url: z.string() });

export type JobDefinition = z.input<typeof jobDefinitionSchema>;
export type JobOutput = z.input<typeof outputSchema>;
export type TriggerDefinition = z.input<typeof triggerSchema>;
export type JobRun = z.output<typeof jobRunSchema>;
export type JobSummary = z.output<typeof jobSummarySchema>;
export type StartedRun = z.output<typeof startedRunSchema>;
export type Webhook = z.output<typeof webhookSchema>;
