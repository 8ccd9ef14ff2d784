import { tryOrUndefined } from '../../common/errors.ts';
import type { Proposal, ProposalSummary } from '../../protocol/review.ts';
import type { Database } from '../database/database.ts';
import { listFiles, readText } from '../files/files.ts';
import { HOME, resolveHomePath } from '../files/paths.ts';
import { apiError } from '../http/errors.ts';
import {
  getProposalPath,
  PROPOSALS_FOLDER,
  type ProposalFile,
  type ProposalId,
  parseProposal,
  toProposalId,
} from './proposal-file.ts';
import { hashTarget, readTarget } from './targets.ts';

/** The agent's file that a proposal of each type replaces, unless it names another. */
const DEFAULT_TARGETS = new Map([
  ['prompt', 'system.md'],
  ['soul', 'soul.md'],
]);

function toSummary(id: ProposalId, { header, problem }: ProposalFile): ProposalSummary {
  const {
    title = id.name ?? id.date,
    type = 'prompt',
    status = 'pending',
    rationale,
    score_before,
    score,
  } = header;
  const file = DEFAULT_TARGETS.get(type);
  const named = header.target ?? (file && `agents/${id.agent}/${file}`);
  const target = named && tryOrUndefined(() => resolveHomePath(named));
  const summary = { ...id, title, type, status, rationale, score_before, score };
  if (!problem && target && !target.startsWith('autoresearch/')) return { ...summary, target };
  const advice = `Its target has to be a file under ${HOME}, outside autoresearch/.`;
  return { ...summary, target: null, problem: problem ?? advice };
}

/** Newest first. */
export async function listProposals(
  db: Database,
  userId: string,
  status: ProposalSummary['status'] = 'pending',
): Promise<ProposalSummary[]> {
  const summaries: ProposalSummary[] = [];
  for (const { path } of (await listFiles(db, userId, PROPOSALS_FOLDER)).sort(
    (a, b) => b.updated_at - a.updated_at,
  )) {
    const id = toProposalId(path);
    const text = id && (await readText(db, userId, path));
    if (id && text !== undefined) summaries.push(toSummary(id, await parseProposal(text)));
  }
  return summaries.filter((summary) => summary.status === status);
}

export interface OpenProposal {
  proposal: Proposal;
  file: ProposalFile;
  /** The target's bytes, if it exists. */
  current?: Buffer;
}

export async function requireProposal(db: Database, userId: string, id: ProposalId): Promise<OpenProposal> {
  const path = getProposalPath(id);
  const text = await readText(db, userId, path);
  if (text === undefined)
    throw apiError('not_found', 'proposal not found', `There is no file ${path}. GET /proposals lists them.`);
  const file = await parseProposal(text);
  const summary = toSummary(id, file);
  const { target, status } = summary;
  const current = target ? await readTarget(db, userId, target) : undefined;
  const { base_hash } = file.header;
  const hasChanged = base_hash ? base_hash !== hashTarget(current) : await isNewer(db, userId, target, path);
  const proposal = {
    ...summary,
    content: file.content,
    current_content: current?.toString() ?? null,
    target_changed: status === 'pending' && hasChanged,
  };
  return { proposal, file, current };
}

/** A proposal that a script has written has no hash of its target, so the files' times are compared. */
async function isNewer(db: Database, userId: string, target: string | null, path: string): Promise<boolean> {
  const files = await listFiles(db, userId, '');
  const getTime = (wanted: string | null): number =>
    files.find((file) => file.path === wanted)?.updated_at ?? 0;
  return getTime(target) > getTime(path);
}
