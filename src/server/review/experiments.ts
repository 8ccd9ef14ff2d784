import { randomId } from '../../common/random-id.ts';
import type { Experiment } from '../../protocol/review.ts';
import type { ServerContext } from '../context.ts';
import { type Database, type Tables, writeTransaction } from '../database/database.ts';
import { readNextPosition } from '../database/position.ts';
import { lockFiles } from '../files/files.ts';
import { announce } from '../threads/announce.ts';

export type NewExperiment = Omit<Experiment, 'id' | 'created_at'>;
type ExperimentFilter = Partial<Pick<Experiment, 'id' | 'domain' | 'verdict'>> & { limit?: number };

/** Runs a change to an account's proposals and experiments, during which none of its files can change. */
export async function editReview<T>(
  context: ServerContext,
  userId: string,
  run: (trx: Database) => Promise<T>,
): Promise<T> {
  const result = await writeTransaction(context.db, async (trx) => {
    await lockFiles(trx, userId);
    return run(trx);
  });
  announce(context, userId, { type: 'review-updated' });
  return result;
}

/** Call it inside `editReview`. The oldest experiments give way. */
export async function insertExperiment(
  { config, now }: ServerContext,
  trx: Database,
  user_id: string,
  { domain, metric, verdict, ...content }: NewExperiment,
  running_until = 0,
): Promise<string> {
  const position = await readNextPosition(trx, 'experiments', user_id);
  const [id, content_json] = [`exp_${randomId()}`, JSON.stringify(content)];
  await trx
    .insertInto('experiments')
    .values({
      id,
      user_id,
      domain,
      metric,
      verdict,
      content_json,
      running_until,
      position,
      created_at: now(),
    })
    .execute();
  await trx
    .deleteFrom('experiments')
    .where('user_id', '=', user_id)
    .where('position', '<=', position - config.limits.experiments)
    .execute();
  return id;
}

/** Newest first. With `isRunning` it lists the iterations under way instead. */
export async function listExperiments(
  { db, now, config }: ServerContext,
  user_id: string,
  { limit = config.limits.experiments, ...filter }: ExperimentFilter,
  isRunning = false,
): Promise<Experiment[]> {
  const rows = await db
    .selectFrom('experiments')
    .selectAll()
    .where((where) => where.and({ ...filter, user_id }))
    .where('running_until', isRunning ? '>' : '<=', now())
    .orderBy('position', 'desc')
    .limit(limit)
    .execute();
  return rows.map(toExperiment);
}

function toExperiment({
  id,
  domain,
  metric,
  verdict,
  content_json,
  created_at,
}: Tables['experiments']): Experiment {
  return {
    id,
    domain,
    metric,
    verdict,
    ...JSON.parse(content_json),
    created_at: new Date(created_at).toISOString(),
  };
}
