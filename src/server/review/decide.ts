// Staging, editing, applying and rejecting a proposal. Each is one transaction.
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { getFolder } from '../extensions/config-files.ts';
import { listExtensions } from '../extensions/read.ts';
import { reseed } from '../extensions/reseed.ts';
import { announceExtension } from '../extensions/write.ts';
import { FILES_TOPIC, type FileChange, putFile, readFile } from '../files/files.ts';
import { apiError } from '../http/errors.ts';
import { editReview, insertExperiment, type NewExperiment } from './experiments.ts';
import { formatProposal, getProposalPath, type ProposalFile, type ProposalId } from './proposal-file.ts';
import { type OpenProposal, requireProposal } from './proposals.ts';
import { hashTarget, validateTarget } from './targets.ts';

async function saveProposal(
  context: ServerContext,
  trx: Database,
  userId: string,
  id: ProposalId,
  file: ProposalFile,
): Promise<void> {
  await putFile(context, trx, userId, getProposalPath(id), await formatProposal(file));
}

/** Call it inside `editReview`. A day's first proposal has the date as its name, and later ones are nested. */
export async function stageProposal(
  context: ServerContext,
  trx: Database,
  userId: string,
  { agent, date }: Omit<ProposalId, 'name'>,
  file: ProposalFile,
): Promise<void> {
  for (let number = 1; ; number++) {
    const id = { agent, date, name: number === 1 ? null : `proposal-${number}` };
    if (!(await readFile(trx, userId, getProposalPath(id))))
      return saveProposal(context, trx, userId, id, file);
  }
}

async function requirePending(trx: Database, userId: string, id: ProposalId): Promise<OpenProposal> {
  const open = await requireProposal(trx, userId, id);
  const { status } = open.proposal;
  if (status === 'pending') return open;
  throw new DeskshopError('conflict', `This proposal has been ${status} already.`);
}

function requireTarget({ proposal: { target, problem } }: OpenProposal): string {
  if (target) return target;
  throw new DeskshopError('invalid_arguments', `The proposal's file has to be fixed first. ${problem}`);
}

/** The score was given to the staged text, so an edited one has none. */
function withContent({ header, content: staged }: ProposalFile, content = staged): ProposalFile {
  return { header: content === staged ? header : { ...header, score: undefined }, content };
}

function toExperiment({ proposal }: OpenProposal, { header }: ProposalFile): Omit<NewExperiment, 'verdict'> {
  const { domain = `agent:${proposal.agent}`, metric = 'quality', score_before, score, iterationId } = header;
  const asset_path = proposal.target ?? undefined;
  return { domain, metric, description: proposal.title, score_before, score, iterationId, asset_path };
}

export function editProposal(
  context: ServerContext,
  userId: string,
  id: ProposalId,
  content: string,
): Promise<void> {
  return editReview(context, userId, async (trx) => {
    const open = await requirePending(trx, userId, id);
    requireTarget(open);
    const { header } = withContent(open.file, content);
    // The edit makes this file newer than its target, so what their times have said is recorded first.
    const base_hash =
      header.base_hash ?? (open.proposal.target_changed ? 'unknown' : hashTarget(open.current));
    await saveProposal(context, trx, userId, id, { header: { ...header, base_hash }, content });
  });
}

export async function applyProposal(
  context: ServerContext,
  userId: string,
  id: ProposalId,
  { content, force }: { content?: string; force?: boolean },
): Promise<void> {
  const path = await editReview(context, userId, async (trx) => {
    const open = await requirePending(trx, userId, id);
    const target = requireTarget(open);
    if (open.proposal.target_changed && !force) {
      const message = `${target} has changed since this proposal was staged. To replace it anyway, send {"force": true}.`;
      throw apiError('conflict', 'target changed', message);
    }
    const file = withContent(open.file, content);
    await validateTarget(trx, userId, target, file.content);
    const backup_path =
      open.current && `autoresearch/backups/${id.date}-${randomId().slice(0, 12)}/${target}`;
    if (backup_path && open.current) await putFile(context, trx, userId, backup_path, open.current);
    await putFile(context, trx, userId, target, file.content);
    await saveProposal(context, trx, userId, id, {
      ...file,
      header: { ...file.header, status: 'applied', backup_path },
    });
    await insertExperiment(context, trx, userId, {
      ...toExperiment(open, file),
      verdict: 'keep',
      backup_path,
    });
    return target;
  });
  context.broker.publish(FILES_TOPIC, { userId, path } satisfies FileChange);
  await reseed(context, userId, path);
  const owner = (await listExtensions(context, userId)).find((each) =>
    path.startsWith(`${getFolder(each)}/`),
  );
  if (owner) announceExtension(context, userId, owner);
}

export function rejectProposal(
  context: ServerContext,
  userId: string,
  id: ProposalId,
  reason?: string,
): Promise<void> {
  return editReview(context, userId, async (trx) => {
    const open = await requirePending(trx, userId, id);
    const { header, content } = open.file;
    await saveProposal(context, trx, userId, id, {
      header: { ...header, status: 'rejected', reason },
      content,
    });
    await insertExperiment(context, trx, userId, {
      ...toExperiment(open, open.file),
      verdict: 'discard',
      reason,
    });
  }).catch((error: unknown) => {
    if (!(error instanceof DeskshopError) || error.code === 'not_found') throw error;
    throw apiError(error.code, 'failed to reject proposal', error.message, { status: 400 });
  });
}
