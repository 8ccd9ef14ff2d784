// An extension is a record on the server. Its keys are spelled as in Daemion's API, so that its scripts work.
import * as z from 'zod';

export const EXTENSION_TYPES = [
  'command',
  'agent',
  'job',
  'app',
  'theme',
  'renderer',
  'integration',
  'action',
  'widget',
  'artifact',
  'capability',
  'control',
] as const;
const EXTENSION_SOURCES = ['built-in', 'user', 'agent', 'community'] as const;

export const extensionNameSchema = z
  .string()
  .min(1)
  .max(100)
  .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'name must be kebab-case (a-z, 0-9, hyphens)');
/** An agent's name or id. */
export const agentIdSchema = z.string().regex(/^[\w-]{1,100}$/, "Use an agent's name or id");

const objectSchema = z.record(z.string(), z.unknown());
const descriptionSchema = z.string().max(500);

export const extensionSchema = z.object({
  id: z.string(),
  type: z.enum(EXTENSION_TYPES),
  name: z.string(),
  description: z.string(),
  definition: objectSchema,
  trigger_def: objectSchema.nullable(),
  source: z.enum(EXTENSION_SOURCES),
  owner_agent_id: z.string().nullable(),
  enabled: z.boolean(),
  /** An essential built-in cannot be disabled or deleted. */
  essential: z.boolean(),
  /** What a job has last put on a widget's card. */
  state: z.object({ value: z.unknown(), updated_at: z.string() }).optional(),
  created_at: z.string(),
  updated_at: z.string(),
});

export const newExtensionSchema = z.object({
  type: z.enum(EXTENSION_TYPES),
  name: extensionNameSchema,
  description: descriptionSchema,
  definition: objectSchema,
  trigger_def: objectSchema.nullish(),
  source: z.enum(EXTENSION_SOURCES).exclude(['built-in']).default('user'),
  owner_agent_id: agentIdSchema.nullish(),
  enabled: z.boolean().default(false),
});

export const extensionPatchSchema = z.object({
  name: extensionNameSchema.optional(),
  description: descriptionSchema.optional(),
  /** It replaces the whole definition. */
  definition: objectSchema.optional(),
  trigger_def: objectSchema.nullish(),
  /** Another name for `trigger_def`. */
  trigger: objectSchema.nullish(),
  enabled: z.boolean().optional(),
});

export const extensionFilterSchema = z.object({
  type: z.enum(EXTENSION_TYPES).optional(),
  enabled: z.stringbool().optional(),
  source: z.enum(EXTENSION_SOURCES).optional(),
  owner_agent_id: z.string().optional(),
});

export const fileListSchema = z.object({
  root: z.string(),
  files: z.array(z.object({ name: z.string(), isDirectory: z.boolean() })),
});

/** Bytes that are not UTF-8 travel as base64. */
export const fileContentSchema = z.object({
  content: z.string({ error: 'content must be a string' }),
  encoding: z.literal('base64').optional(),
});

export const noticeListSchema = z.object({
  notifications: z.array(z.object({ title: z.string(), text: z.string() })),
});

export type Extension = z.output<typeof extensionSchema>;
export type ExtensionType = Extension['type'];
export type NewExtension = z.output<typeof newExtensionSchema>;
export type ExtensionPatch = z.output<typeof extensionPatchSchema>;
export type ExtensionFilter = z.output<typeof extensionFilterSchema>;
export type FileList = z.output<typeof fileListSchema>;
export type FileContent = z.output<typeof fileContentSchema>;
export type NoticeList = z.output<typeof noticeListSchema>;
