// What agents and jobs have done, and the changes that wait for the user. Keys are spelled as in Daemion's API.
import * as z from 'zod';
import { turnSchema } from './threads.ts';

export const VERDICTS = ['keep', 'discard', 'crash'] as const;
export const PROPOSAL_STATUSES = ['pending', 'applied', 'rejected'] as const;

export const labelSchema = z.string().regex(/^[^\p{C}]{1,200}$/u, 'Use up to 200 characters on one line');
const pathSchema = z.string().min(1).max(1000);

export const agentActivitySchema = turnSchema
  .pick({
    id: true,
    thread_id: true,
    role: true,
    content: true,
    status: true,
    cost_usd: true,
    created_at: true,
  })
  .extend({ thread_title: z.string() });

export const briefingSchema = z.object({
  generated_at: z.string(),
  /** A newer one is being made. */
  stale: z.boolean(),
  project_id: z.string().nullable(),
  summary: z.string(),
  /** The agents that have replied in the last 24 hours, busiest first. */
  agents: z.array(z.object({ agent_id: z.string(), replies: z.int() })),
  /** The latest threads of those hours. */
  threads: z.array(z.object({ id: z.string(), title: z.string(), updated_at: z.string() })),
  /** These two belong to no project, so they are the same in every briefing. */
  pending: z.object({
    proposals: z.int(),
    /** What agents have made, and the user has not enabled. */
    extensions: z.array(z.object({ id: z.string(), type: z.string(), name: z.string() })),
  }),
  jobs: z.object({
    enabled: z.int(),
    failing: z.array(z.object({ id: z.string(), name: z.string(), error: z.string() })),
    upcoming: z.array(z.object({ id: z.string(), name: z.string(), next_run_at: z.string() })),
  }),
});

export const pulseSchema = z.object({
  prose: z.string(),
  highlights: z.array(z.string()),
  proposalCount: z.int(),
  selfReflectAvailable: z.boolean(),
});

export const proposalSummarySchema = z.object({
  agent: z.string(),
  date: z.string(),
  name: z.string().nullable(),
  title: z.string(),
  type: z.string(),
  status: z.enum(PROPOSAL_STATUSES),
  /** The file that it replaces. */
  target: z.string().nullable(),
  rationale: z.string().optional(),
  score_before: z.number().optional(),
  score: z.number().optional(),
  /** Why it cannot be applied as it is. */
  problem: z.string().optional(),
});

export const proposalSchema = proposalSummarySchema.extend({
  content: z.string(),
  /** What the target has now, if it exists. */
  current_content: z.string().nullable(),
  target_changed: z.boolean(),
});

export const experimentSchema = z.object({
  id: z.string(),
  domain: z.string(),
  metric: z.string(),
  verdict: z.enum(VERDICTS),
  description: z.string(),
  /** Why it was discarded, or why it crashed. */
  reason: z.string().optional(),
  score_before: z.number().optional(),
  score: z.number().optional(),
  asset_path: z.string().optional(),
  /** Where the text that it replaced is kept. */
  backup_path: z.string().optional(),
  iterationId: z.string().optional(),
  created_at: z.string(),
});

export const confidenceSchema = z.object({
  domain: z.string(),
  metric: z.string(),
  confidence: z.object({
    confidence: z.number().nullable(),
    sampleSize: z.int(),
    mad: z.number().nullable(),
    /** Why there is no figure. */
    reason: z.string().optional(),
  }),
  consecutiveDiscards: z.int(),
});

export const domainConfigSchema = z.object({
  domain: labelSchema,
  asset_path: pathSchema,
  benchmark_path: pathSchema.optional(),
  checks_path: pathSchema.optional(),
  rubric_path: pathSchema.optional(),
  metric: labelSchema.default('quality'),
});

export const iterationSchema = z.object({
  status: z.literal('started'),
  iterationId: z.string(),
  domain: z.string(),
});

export type AgentActivity = z.output<typeof agentActivitySchema>;
export type Briefing = z.output<typeof briefingSchema>;
export type Pulse = z.output<typeof pulseSchema>;
export type ProposalSummary = z.output<typeof proposalSummarySchema>;
export type Proposal = z.output<typeof proposalSchema>;
export type Experiment = z.output<typeof experimentSchema>;
export type Confidence = z.output<typeof confidenceSchema>;
export type DomainConfig = z.output<typeof domainConfigSchema>;
export type Iteration = z.output<typeof iterationSchema>;
