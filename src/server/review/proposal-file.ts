// A proposal is a Markdown file: YAML front matter, and then the whole new text of its target.
import * as z from 'zod';
import { errorMessage } from '../../common/errors.ts';
import { labelSchema, PROPOSAL_STATUSES } from '../../protocol/review.ts';
import { parseConfig } from '../extensions/config-files.ts';

export const PROPOSALS_FOLDER = 'autoresearch/proposals';
export const SEGMENT = /^[a-zA-Z0-9][a-zA-Z0-9_-]{0,99}$/;
const FORMAT = 1;
const FRONT_MATTER = /^---\r?\n((?:[^\n]*\n)*?)---(?:\r?\n|$)/;

const headerSchema = z.looseObject({
  version: z.literal(FORMAT, 'This server reads only version 1').optional(),
  status: z.enum(PROPOSAL_STATUSES).optional(),
  title: z.string().optional(),
  type: z.string().optional(),
  target: z.string().optional(),
  /** The hash of the target's text when the proposal was staged. */
  base_hash: z.string().optional(),
  rationale: z.string().optional(),
  domain: labelSchema.optional(),
  metric: labelSchema.optional(),
  iterationId: z.string().optional(),
  score_before: z.number().optional(),
  score: z.number().optional(),
});

export interface ProposalId {
  agent: string;
  date: string;
  name: string | null;
}

export interface ProposalFile {
  header: z.output<typeof headerSchema>;
  content: string;
  /** Why its front matter cannot be read. `content` is then the whole file. */
  problem?: string;
}

export function getProposalPath({ agent, date, name }: ProposalId): string {
  return `${PROPOSALS_FOLDER}/${agent}/${date}${name ? `/${name}` : ''}.md`;
}

export function toProposalId(path: string): ProposalId | undefined {
  const segments = path.slice(PROPOSALS_FOLDER.length + 1, -'.md'.length).split('/');
  const [agent, date, name = null] = segments;
  const isValid =
    path.endsWith('.md') && segments.length <= 3 && segments.every((each) => SEGMENT.test(each));
  return isValid && agent && date ? { agent, date, name } : undefined;
}

export async function parseProposal(text: string): Promise<ProposalFile> {
  const [frontMatter = '', yaml = ''] = FRONT_MATTER.exec(text) ?? [];
  try {
    const { data: header, error } = headerSchema.safeParse(await parseConfig(yaml, 'Its front matter'));
    if (header) return { header, content: text.slice(frontMatter.length) };
    const problems = error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
    return { header: {}, content: text, problem: `Its front matter is not valid. ${problems.join('. ')}.` };
  } catch (error) {
    return { header: {}, content: text, problem: errorMessage(error) };
  }
}

export async function formatProposal({ header, content }: ProposalFile): Promise<string> {
  const { stringify } = await import('../../common/parsing/yaml.ts');
  // The library's forms of several lines change a line that is only white space, so each value stays on one.
  const options = { blockQuote: false, doubleQuotedAsJSON: true, lineWidth: 0 };
  return `---\n${stringify({ version: FORMAT, ...header }, options)}---\n${content}`;
}
