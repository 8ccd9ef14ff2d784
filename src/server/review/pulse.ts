import { formatCount } from '../../common/format-count.ts';
import { shorten } from '../../common/shorten.ts';
import { DAY_MS } from '../../common/time.ts';
import type { Pulse } from '../../protocol/review.ts';
import type { ServerContext } from '../context.ts';
import { findJob, listRuns } from '../jobs/read.ts';
import { toText } from '../jobs/shape.ts';
import { readState } from '../jobs/state.ts';
import { readJobStatus } from './briefing.ts';
import { listProposals } from './proposals.ts';

const SPIKE_FACTOR = 2;
/** The last 24 hours are compared with this many days before them. */
const AVERAGE_DAYS = 7;
const MIN_HISTORY_DAYS = 3;
const MAX_NAMED_PROPOSALS = 3;
const MAX_REFLECTION_LENGTH = 1000;

export async function readPulse(context: ServerContext, userId: string): Promise<Pulse> {
  const proposals = await listProposals(context.db, userId);
  const { failing } = await readJobStatus(context, userId);
  const highlights = [
    ...(await listCostSpikes(context, userId)),
    ...failing.map(({ name }) => `Job failing: ${name}`),
  ];
  const reflection = await readReflection(context, userId);
  const named = proposals
    .slice(0, MAX_NAMED_PROPOSALS)
    .map(({ title, type, agent }) => `${title} (${type} for ${agent})`);
  const staged = `${formatCount(proposals.length, 'improvement')} staged for review: ${named.join(', ')}`;
  const sentences = [...(named.length > 0 ? [staged] : []), ...highlights];
  return {
    prose: reflection ?? `${sentences.join('. ') || 'No improvement is proposed, and no job is failing'}.`,
    highlights,
    proposalCount: proposals.length,
    selfReflectAvailable: reflection !== undefined,
  };
}

async function listCostSpikes({ db, now }: ServerContext, userId: string): Promise<string[]> {
  const dayStart = now() - DAY_MS;
  const usage = db
    .selectFrom('model_usage')
    .select(({ fn, cast }) => [
      'agent_id',
      cast<number>(fn.sum('cost_nanos'), 'bigint').as('cost'),
      fn.min('created_at').as('first'),
    ])
    .where('user_id', '=', userId)
    .where('cost_nanos', '>', 0)
    .groupBy('agent_id')
    .orderBy('agent_id');
  const latest = await usage.where('created_at', '>', dayStart).execute();
  const earlier = await usage
    .where('created_at', '<=', dayStart)
    .where('created_at', '>', dayStart - AVERAGE_DAYS * DAY_MS)
    .execute();
  return earlier.flatMap(({ agent_id, cost, first }) => {
    // An agent that is new this week is averaged over the days since its first turn.
    const days = Math.floor((dayStart - first) / DAY_MS) + 1;
    const factor = (latest.find((row) => row.agent_id === agent_id)?.cost ?? 0) / (cost / days);
    return days >= MIN_HISTORY_DAYS && factor >= SPIKE_FACTOR
      ? `Cost spike: ${agent_id} at ${factor.toFixed(1)}x average`
      : [];
  });
}

/** Returns the result of the job named `self-reflect`, if it has succeeded in the last 24 hours. */
async function readReflection(context: ServerContext, userId: string): Promise<string | undefined> {
  const { db, config, now } = context;
  const job = await findJob(context, userId, 'self-reflect');
  const runs = job ? await listRuns(db, job, config.limits.jobHistory) : [];
  const finishedAt = runs.find(({ status, dry }) => status === 'succeeded' && !dry)?.finished_at;
  if (!job || !finishedAt || Date.parse(finishedAt) <= now() - DAY_MS) return undefined;
  const json = (await readState(db, job.id))?.result_json;
  return (json && shorten(toText(JSON.parse(json)), MAX_REFLECTION_LENGTH)) || undefined;
}
