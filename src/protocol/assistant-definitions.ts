// The definitions of the extensions that shape the assistant.
import * as z from 'zod';
import { agentIdSchema } from './extensions.ts';

const textSchema = z.string().trim().min(1);

export const commandDefinitionSchema = z
  .looseObject({
    /** The default is `/`. */
    prefix: z.enum(['/', '@', '!', '#']).optional(),
    /** What follows the name, such as `env?` or `query`. */
    args: z.string().max(200).optional(),
    handler: textSchema.optional(),
    /** Another name for `handler`, which needs no `prefix`. */
    prompt: textSchema.optional(),
    agent_id: agentIdSchema.optional(),
  })
  .check(({ value, issues }) => {
    for (const key of value.prompt === undefined ? (['prefix', 'handler'] as const) : []) {
      if (value[key] === undefined)
        issues.push({ code: 'custom', path: [key], input: value, message: `A command needs a ${key}` });
    }
  });

export const agentDefinitionSchema = z.looseObject({
  systemPrompt: z.string().optional(),
  model: z.string().max(200).optional(),
});

export const capabilityDefinitionSchema = z.looseObject({
  applies_to: z.array(z.string()).optional(),
  instruction: z.string().optional(),
  triggers_on: z.array(z.string()).optional(),
  priority: z.number().optional(),
});

export const integrationDefinitionSchema = z.looseObject({
  service: z.string().optional(),
  endpoint: z.url({ protocol: /^https?$/ }).optional(),
  /** The name of a control's `credential.<name>`. */
  credential: z.string().optional(),
});

export const controlDefinitionSchema = z.looseObject({
  setting: z.string().max(200).optional(),
  value: z.unknown().optional(),
  /** Where a credential may be sent. Without it, its first use sets it. */
  origins: z.array(z.url({ protocol: /^https?$/ })).optional(),
});

export const actionDefinitionSchema = z.looseObject({
  label: z.string().max(60).optional(),
  handler: textSchema.optional(),
});

export const rendererDefinitionSchema = z.looseObject({ contentType: z.string().max(100).optional() });
