// The definitions of the extensions that shape the assistant. The model reads their descriptions.
import * as z from 'zod';
import { agentIdSchema } from './extensions.ts';

const textSchema = z.string().trim().min(1, 'It must not be empty');

export const commandDefinitionSchema = z
  .looseObject({
    /** The default is `/`. */
    prefix: z.enum(['/', '@', '!', '#']).optional(),
    args: z
      .string()
      .max(200)
      .optional()
      .describe('What follows the name: "query" is required, "env?" is optional'),
    handler: textSchema.optional().describe('The prompt. {args} stands for what follows the name'),
    prompt: textSchema.optional().describe('Another name for handler, which needs no prefix'),
    agent_id: agentIdSchema.optional().describe('The agent that answers'),
  })
  .check(({ value, issues }) => {
    for (const key of value.prompt === undefined ? (['prefix', 'handler'] as const) : []) {
      if (value[key] === undefined)
        issues.push({ code: 'custom', path: [key], input: value, message: `A command needs a ${key}` });
    }
  })
  .describe('A saved prompt, which the user runs by typing its prefix and name');

export const agentDefinitionSchema = z
  .looseObject({
    title: z.string().max(100).optional(),
    systemPrompt: z.string().optional(),
    model: z.string().max(200).optional().describe('haiku, sonnet or opus'),
    permissions: z
      .looseObject({ requires_approval: z.array(z.string()).optional().describe('Tools that always ask') })
      .optional(),
  })
  .describe('An assistant with instructions of its own, addressed as @name');

export const capabilityDefinitionSchema = z
  .looseObject({
    applies_to: z.array(z.string()).optional().describe('Names of agents. Leave it out for all'),
    instruction: z.string().optional(),
    triggers_on: z.array(z.string()).optional().describe('The situations in which it applies'),
    priority: z.number().optional().describe('Higher comes first'),
  })
  .describe("An instruction that is added to agents' prompts");

export const integrationDefinitionSchema = z
  .looseObject({
    service: z.string().optional(),
    endpoint: z
      .url({ protocol: /^https?$/ })
      .optional()
      .describe('The base address of its API'),
    credential: z
      .string()
      .optional()
      .describe('The name in a control "credential.<name>", which the user adds. Never a secret'),
    credential_header: z
      .string()
      .regex(/^[\w-]{1,100}$/)
      .optional()
      .describe('The header that takes the credential. The default is Authorization: Bearer'),
    credential_query: z.string().max(100).optional().describe('Or the query parameter that takes it'),
  })
  .describe('An HTTP service that agents and jobs may call');

const amountSchema = z.number({ error: 'Use a number' }).min(0);
const countSchema = z.int({ error: 'Use a whole number' }).min(0);
const secondsSchema = z.number({ error: 'Use a number of seconds' }).positive().max(86_400);

/** The settings that are enforced, each with its kind of value. */
export const CONTROL_VALUES = {
  'budget.daily_limit_usd': amountSchema,
  'budget.monthly_limit_usd': amountSchema,
  'budget.daily_limit_tokens': countSchema,
  'budget.monthly_limit_tokens': countSchema,
  'rate.turns_per_minute': countSchema,
  'rate.turns_per_hour': countSchema,
  'rate.turns_per_day': countSchema,
  'timeout.turn_seconds': secondsSchema,
  'timeout.approval_seconds': secondsSchema,
  'turn.max_steps': countSchema.min(1).max(100),
};

export type ControlSetting = keyof typeof CONTROL_VALUES;

export function isControlSetting(setting = ''): setting is ControlSetting {
  return Object.hasOwn(CONTROL_VALUES, setting);
}

export const controlDefinitionSchema = z
  .looseObject({
    setting: z
      .string()
      .max(200)
      .optional()
      .describe(`One of ${Object.keys(CONTROL_VALUES).join(', ')}`),
    value: z.unknown().optional().describe('A number'),
    on_approach: z
      .looseObject({ threshold: z.number().gt(0).max(1).optional(), action: z.string().optional() })
      .optional()
      .describe('When a budget warns. The default threshold is 0.8'),
    on_limit: z
      .looseObject({ action: z.string().optional() })
      .optional()
      .describe('The action is pause_turns (the default) or notify'),
    /** Where a credential may be sent. Without it, its first use sets it. */
    origins: z.array(z.url({ protocol: /^https?$/ })).optional(),
  })
  .check(({ value: { setting, value }, issues }) => {
    const { error } = isControlSetting(setting) ? CONTROL_VALUES[setting].safeParse(value) : {};
    for (const { message } of error?.issues ?? [])
      issues.push({ code: 'custom', path: ['value'], input: value, message });
  })
  .describe('A limit on what agents spend or do');

export const actionDefinitionSchema = z
  .looseObject({
    label: z.string().max(60).optional(),
    handler: textSchema.optional().describe('The prompt that it sends. {content} stands for the turn'),
    run: z.literal('copy').optional().describe('Copies the turn instead'),
    roles: z.array(z.enum(['user', 'assistant', 'system', 'tool'])).optional(),
    last_turn_only: z.boolean().optional(),
  })
  .describe('A button on the turns of a chat');

export const rendererDefinitionSchema = z
  .looseObject({
    contentType: z.string().max(100).optional().describe('The language of the fenced blocks that it draws'),
    view: z
      .enum(['table', 'chart', 'markdown'])
      .optional()
      .describe(
        'table and chart take CSV, or a JSON array of objects. A chart has a label and a number a row',
      ),
    html: z
      .string()
      .max(200_000)
      .optional()
      .describe('Instead of a view: a page with no network, whose scripts read the text in window.content'),
  })
  .describe('A view for one kind of content in replies');
