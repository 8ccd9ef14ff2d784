// One round of autoresearch: propose a change to a file, score it before and after, and stage it if it is better.

import { DeskshopError } from '../../common/errors.ts';
import type { User } from '../../protocol/accounts.ts';
import type { DomainConfig, Iteration } from '../../protocol/review.ts';
import { createDayFormat, readTimeZone } from '../assistant/costs.ts';
import { MAX_DATA_LENGTH } from '../assistant/data.ts';
import { generate } from '../assistant/generate.ts';
import { finishBeforeClose } from '../background.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { describeFailure } from '../describe-failure.ts';
import { findConfigOwner } from '../extensions/config-files.ts';
import { notifyUser } from '../extensions/notifications.ts';
import { toFileContent } from '../files/files.ts';
import { HOME } from '../files/paths.ts';
import { rateLimitError } from '../http/errors.ts';
import { stageProposal } from './decide.ts';
import { editReview, insertExperiment, listExperiments, type NewExperiment } from './experiments.ts';
import { type Ask, propose, score } from './judge.ts';
import { type ProposalFile, SEGMENT } from './proposal-file.ts';
import { hashTarget, readTarget, validateTarget } from './targets.ts';

const TIMEOUT_MS = 15 * 60_000;
const MAX_RUNNING = 3;
const SERVER_STOPPED = 'The server stopped during this iteration.';

type Finding = Pick<NewExperiment, 'verdict' | 'description' | 'reason' | 'score_before' | 'score'>;

/** The paths of `config` are resolved already. */
export async function startIteration(
  context: ServerContext,
  user: User,
  config: DomainConfig,
): Promise<Iteration> {
  const { domain, metric, asset_path } = config;
  const iterationId = `iter-${context.now()}`;
  const common = { domain, metric, asset_path, iterationId };
  const crash = (reason: string): NewExperiment => ({
    ...common,
    verdict: 'crash',
    description: `Improve ${asset_path}`,
    reason,
  });
  const placeholderId = await editReview(context, user.id, async (trx) => {
    const running = await listExperiments({ ...context, db: trx }, user.id, {}, true);
    if (running.length >= MAX_RUNNING)
      throw rateLimitError(`${MAX_RUNNING} iterations are under way already.`, 60);
    return insertExperiment(
      context,
      trx,
      user.id,
      crash(SERVER_STOPPED),
      context.now() + TIMEOUT_MS + 60_000,
    );
  });
  const end = (save: (trx: Database) => Promise<unknown>): Promise<void> =>
    editReview(context, user.id, async (trx) => {
      await trx.deleteFrom('experiments').where('id', '=', placeholderId).execute();
      await save(trx);
    });
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, TIMEOUT_MS);
  context.signal.addEventListener('abort', abort, { signal });
  if (context.signal.aborted) abort();

  async function run(): Promise<void> {
    const found = await research(context, user, config, signal);
    if ('verdict' in found)
      return end((trx) => insertExperiment(context, trx, user.id, { ...common, ...found }));
    const date = createDayFormat(await readTimeZone(context.db, user.id))(context.now());
    const file = { ...found, header: { ...found.header, domain, metric, iterationId } };
    await end((trx) => stageProposal(context, trx, user.id, { agent: toAgent(domain), date }, file));
    const text = `${found.header.title}. Read it in the Shop, under Review.`;
    await notifyUser(context, user.id, { title: 'A proposal is waiting', text });
  }

  function explain(error: unknown): string {
    if (signal.aborted)
      return context.signal.aborted ? SERVER_STOPPED : `It took over ${TIMEOUT_MS / 60_000} minutes.`;
    return describeFailure('An iteration', error);
  }

  const done = run()
    .catch((error: unknown) => end((trx) => insertExperiment(context, trx, user.id, crash(explain(error)))))
    // If not even the crash can be saved, the placeholder becomes one.
    .catch(() => {})
    .finally(() => {
      clearTimeout(timer);
      abort();
    });
  void finishBeforeClose(context, done);
  return { status: 'started', iterationId, domain };
}

async function research(
  context: ServerContext,
  user: User,
  config: DomainConfig,
  signal: AbortSignal,
): Promise<Finding | ProposalFile> {
  const { domain, asset_path: target } = config;
  const ask: Ask = async (system, prompt) => (await generate(context, { user, system, prompt, signal })).text;
  const readOptional = async (path?: string): Promise<string | undefined> =>
    path === undefined ? undefined : readInput(context.db, user.id, path);
  if (target.startsWith('autoresearch/'))
    throw new DeskshopError('invalid_arguments', 'The asset has to be a file outside autoresearch/.');
  const text = await readInput(context.db, user.id, target);
  const criteria = {
    rubric: await readOptional(config.rubric_path),
    benchmark: await readOptional(config.benchmark_path),
    checks: await readOptional(config.checks_path),
  };
  const discarded = await listExperiments(context, user.id, { domain, verdict: 'discard', limit: 5 });
  const { title, rationale, content } = await propose(ask, text, criteria, discarded);
  const discard = { verdict: 'discard', description: title } as const;
  if (content.trim() === text.trim()) return { ...discard, reason: 'The model proposed no change.' };
  assertFits('The proposed text', content);
  await validateTarget(context.db, user.id, target, content);
  const scores = {
    score_before: await score(ask, text, criteria),
    score: await score(ask, content, criteria),
  };
  if (scores.score <= scores.score_before)
    return { ...discard, ...scores, reason: 'It scored no higher than the current text.' };
  const base_hash = hashTarget(Buffer.from(text));
  return {
    header: { status: 'pending', title, type: toType(target), target, base_hash, rationale, ...scores },
    content,
  };
}

async function readInput(db: Database, userId: string, path: string): Promise<string> {
  const bytes = await readTarget(db, userId, path);
  if (!bytes) throw new DeskshopError('not_found', `There is no file ${HOME}/${path}. Write it first.`);
  const { content, encoding } = toFileContent(bytes);
  if (encoding) throw new DeskshopError('invalid_arguments', `${path} is not UTF-8 text.`);
  assertFits(path, content);
  return content;
}

/** A text that the model has seen only part of must not be replaced or scored as a whole. */
function assertFits(name: string, text: string): void {
  if (text.length > MAX_DATA_LENGTH)
    throw new DeskshopError(
      'too_large',
      `${name} has over ${MAX_DATA_LENGTH} characters, which is too long to judge.`,
    );
}

function toAgent(domain: string): string {
  const name = domain.replace(/^agent:/, '').replace(/[^\w-]+/g, '-');
  return SEGMENT.test(name) ? name : 'other';
}

function toType(target: string): string {
  return findConfigOwner(target) ? 'config' : /(^|\/)soul\.md$/.test(target) ? 'soul' : 'prompt';
}
