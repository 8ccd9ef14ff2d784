// The briefing counts what is in the database. No model writes any of it.
import { formatCount } from '../../common/format-count.ts';
import { DAY_MS } from '../../common/time.ts';
import type { Briefing } from '../../protocol/review.ts';
import type { ServerContext } from '../context.ts';
import { listExtensions } from '../extensions/read.ts';
import { listJobs } from '../jobs/read.ts';
import { logFailure } from '../log/log.ts';
import { oncePerServer } from '../once-per-server.ts';
import { getAccountTopic } from '../threads/announce.ts';
import { toThread } from '../threads/threads.ts';
import { listProposals } from './proposals.ts';

const FRESH_MS = 5 * 60_000;
const MAX_CACHED = 500;
const MAX_LISTED = 5;

type Content = Omit<Briefing, 'stale'>;

interface Entry {
  content?: Content;
  freshUntil: number;
  refreshing?: Promise<Content>;
  unsubscribe(): void;
}

const getCache = oncePerServer(() => new Map<string, Entry>());

function findEntry(context: ServerContext, userId: string, projectId: string | null): Entry {
  const cache = getCache(context);
  const key = JSON.stringify([userId, projectId]);
  function expire(): void {
    entry.freshUntil = 0;
  }
  const entry: Entry = cache.get(key) ?? {
    freshUntil: 0,
    unsubscribe: context.broker.subscribe(getAccountTopic(userId), expire, expire),
  };
  // A map keeps the order of insertion, so the entry that was used longest ago is its first.
  cache.delete(key);
  cache.set(key, entry);
  const [oldest] = cache;
  if (oldest && cache.size > MAX_CACHED) {
    oldest[1].unsubscribe();
    cache.delete(oldest[0]);
  }
  return entry;
}

/** Only the first request waits. Once it is old or the account has changed, it is served while a new one is made. */
export async function readBriefing(
  context: ServerContext,
  userId: string,
  projectId: string | null,
): Promise<Briefing> {
  const entry = findEntry(context, userId, projectId);
  const { content } = entry;
  if (content && !entry.refreshing && entry.freshUntil > context.now()) return { ...content, stale: false };

  async function refresh(): Promise<Content> {
    entry.freshUntil = context.now() + FRESH_MS;
    try {
      entry.content = await buildBriefing(context, userId, projectId);
      return entry.content;
    } catch (error) {
      entry.freshUntil = 0;
      throw error;
    } finally {
      entry.refreshing = undefined;
    }
  }

  entry.refreshing ??= refresh();
  if (!content) return { ...(await entry.refreshing), stale: false };
  entry.refreshing.catch(
    (error: unknown) => context.signal.aborted || logFailure('A briefing failed', error),
  );
  return { ...content, stale: true };
}

export async function readJobStatus(context: ServerContext, userId: string): Promise<Briefing['jobs']> {
  const jobs = (await listJobs(context, userId)).filter(({ enabled }) => enabled);
  return {
    enabled: jobs.length,
    failing: jobs.flatMap(({ id, name, last_run }) =>
      last_run?.status === 'failed' ? { id, name, error: last_run.error ?? '' } : [],
    ),
    upcoming: jobs
      .flatMap(({ id, name, next_run_at }) => (next_run_at ? { id, name, next_run_at } : []))
      .sort((a, b) => a.next_run_at.localeCompare(b.next_run_at))
      .slice(0, MAX_LISTED),
  };
}

async function buildBriefing(
  context: ServerContext,
  userId: string,
  projectId: string | null,
): Promise<Content> {
  const { db } = context;
  const now = context.now();
  const recent = db
    .selectFrom('threads')
    .where((where) => where.and({ 'threads.user_id': userId, ...(projectId && { project_id: projectId }) }))
    .where('updated_at', '>', now - DAY_MS);
  const agents = await recent
    .innerJoin('turns', 'turns.thread_id', 'threads.id')
    .select(({ fn }) => ['turns.agent_id', fn.countAll<number>().as('replies')])
    .where('role', '=', 'assistant')
    .where('turns.agent_id', 'is not', null)
    .where('turns.created_at', '>', now - DAY_MS)
    .$narrowType<{ agent_id: string }>()
    .groupBy('turns.agent_id')
    .orderBy('replies', 'desc')
    .execute();
  const rows = await recent
    .selectAll()
    .where('job_id', 'is', null)
    .orderBy('updated_at', 'desc')
    .limit(MAX_LISTED)
    .execute();
  const threads = rows
    .map((row) => toThread(row, now))
    .map(({ id, title, updated_at }) => ({ id, title, updated_at }));
  const made = await listExtensions(context, userId, { source: 'agent', enabled: false });
  const pending = {
    proposals: (await listProposals(db, userId)).length,
    extensions: made.flatMap(({ id, type, name }) => (type === 'artifact' ? [] : { id, type, name })),
  };
  const facts = { agents, threads, pending, jobs: await readJobStatus(context, userId) };
  return {
    generated_at: new Date(now).toISOString(),
    project_id: projectId,
    summary: summarize(facts),
    ...facts,
  };
}

function summarize({ agents, pending, jobs }: Pick<Briefing, 'agents' | 'pending' | 'jobs'>): string {
  const replies = agents.reduce((sum, agent) => sum + agent.replies, 0);
  const waiting = [
    pending.proposals > 0 && formatCount(pending.proposals, 'proposal'),
    pending.extensions.length > 0 && formatCount(pending.extensions.length, 'extension'),
  ].filter(Boolean);
  return [
    replies > 0
      ? `Agents have replied ${replies === 1 ? 'once' : `${replies} times`} in the last 24 hours.`
      : 'No agent has replied in the last 24 hours.',
    jobs.enabled > 0 &&
      `You have ${formatCount(jobs.enabled, 'enabled job')}${jobs.failing.length > 0 ? `, with ${jobs.failing.length} failing` : ''}.`,
    waiting.length > 0 && `Waiting for you: ${waiting.join(' and ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
