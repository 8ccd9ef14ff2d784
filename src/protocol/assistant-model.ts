// The language model that an administrator connects, and what it has cost.
import * as z from 'zod';

const MODEL_PROVIDERS = ['anthropic', 'openai-compatible'] as const;
export const MODEL_TIERS = ['haiku', 'sonnet', 'opus'] as const;

const modelNameSchema = z
  .string()
  .trim()
  .regex(/^[!-~]{1,200}$/, "Use the model's name as its provider spells it, with no spaces");

/** US dollars for a million tokens. */
const priceSchema = z.object({ input: z.number().min(0).max(10_000), output: z.number().min(0).max(10_000) });

export const modelSettingsSchema = z.object({
  provider: z.enum(MODEL_PROVIDERS),
  url: z
    .url({ protocol: /^https?$/, error: 'Use an address such as http://localhost:11434' })
    .max(500)
    .refine((url) => !/[?#]|^[^/]*\/\/[^/]*@/.test(url), 'Use an address with no query or password'),
  model: modelNameSchema,
  tiers: z.partialRecord(z.enum(MODEL_TIERS), modelNameSchema).default({}),
  prices: z.record(modelNameSchema, priceSchema).default({}),
  /** The tokens that each member may use in any 24 hours. Administrators have no limit. */
  member_daily_tokens: z.int({ error: 'Use a whole number of tokens' }).min(0).optional(),
});

export const modelInputSchema = modelSettingsSchema.extend({
  /** Without it, the saved key is kept, unless the address has changed. An empty one removes the key. */
  key: z
    .string()
    .trim()
    .regex(/^[!-~]{0,2000}$/, 'A key has no spaces or accents')
    .optional(),
});

export const modelStatusSchema = z.object({
  /** The default model, or `null` if none is connected. */
  model: z.string().nullable(),
  /** Only administrators get the rest. */
  settings: modelSettingsSchema.optional(),
  has_key: z.boolean().optional(),
  /** True if the server's variables set the model, so that the API cannot. */
  is_fixed: z.boolean().optional(),
});

export const modelTestSchema = z.object({ ok: z.boolean(), message: z.string() });

const totalsSchema = z.object({
  turns: z.number(),
  input_tokens: z.number(),
  output_tokens: z.number(),
  /** The cost of the turns whose price is known, or `null` if there is none. */
  cost_usd: z.number().nullable(),
});

export const spendingSchema = totalsSchema.extend({ day: z.string(), agent_id: z.string() });

export const costSchema = z.object({
  time_zone: z.string(),
  today: totalsSchema,
  month: totalsSchema,
  days: z.array(spendingSchema),
  /** What the user should know about their controls, such as a budget that cannot be enforced. */
  warnings: z.array(z.string()),
});

export type ModelTier = (typeof MODEL_TIERS)[number];
export type Price = z.output<typeof priceSchema>;
export type ModelSettings = z.output<typeof modelSettingsSchema>;
export type ModelInput = z.output<typeof modelInputSchema>;
export type ModelStatus = z.output<typeof modelStatusSchema>;
export type ModelTest = z.output<typeof modelTestSchema>;
export type Totals = z.output<typeof totalsSchema>;
export type Spending = z.output<typeof spendingSchema>;
export type Cost = z.output<typeof costSchema>;
