import * as z from 'zod';
import { PROPOSAL_STATUSES, proposalSchema, proposalSummarySchema } from '../../protocol/review.ts';
import type { ServerContext } from '../context.ts';
import type { Api } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import { applyProposal, editProposal, rejectProposal } from './decide.ts';
import { type ProposalId, SEGMENT } from './proposal-file.ts';
import { listProposals, requireProposal } from './proposals.ts';

const TOP_PATH = '/proposals/{proposalAgent}/{proposalDate}';
/** Its type is checked by `readContent`, because Daemion has a fixed text for a wrong one. */
const contentSchema = z.unknown().meta({ type: 'string' }).optional();

function readId(
  params: Record<'proposalAgent' | 'proposalDate', string> & { proposalName?: string },
): ProposalId {
  const { proposalAgent: agent, proposalDate: date, proposalName: name = null } = params;
  if ([agent, date, name].every((segment) => segment === null || SEGMENT.test(segment)))
    return { agent, date, name };
  const message = "Each part of a proposal's path is up to 100 letters, digits, hyphens and underscores.";
  throw apiError('invalid_arguments', 'invalid path segment', message);
}

function readContent(content: unknown): string {
  if (typeof content === 'string') return content;
  throw apiError('invalid_arguments', 'content must be a string', 'Send the whole new text as "content".');
}

export function addProposalRoutes(api: Api, context: ServerContext): void {
  const { db, config } = context;
  const common = { access: 'user', maxBodyBytes: config.limits.extensionBytes } as const;

  api.route(
    {
      ...common,
      method: 'get',
      path: '/proposals',
      summary: 'List the pending proposals, or those with another status',
      query: z.object({ status: z.enum(PROPOSAL_STATUSES).optional() }),
      response: z.array(proposalSummarySchema),
    },
    ({ caller, query }) => listProposals(db, caller.user.id, query.status),
  );

  // The nested routes are the same but for one more parameter, which `readId` takes as optional.
  for (const path of [TOP_PATH, `${TOP_PATH}/{proposalName}`] as (typeof TOP_PATH)[]) {
    api.route(
      {
        ...common,
        method: 'get',
        path,
        summary: 'Read a proposal, and what its target has now',
        response: proposalSchema,
      },
      async ({ caller, params }) => (await requireProposal(db, caller.user.id, readId(params))).proposal,
    );

    api.route(
      {
        ...common,
        method: 'put',
        path,
        summary: "Replace a pending proposal's text",
        body: z.object({ content: contentSchema }),
      },
      ({ caller, params, body }) =>
        editProposal(context, caller.user.id, readId(params), readContent(body.content)),
    );

    api.route(
      {
        ...common,
        method: 'post',
        path: `${path}/apply`,
        summary:
          'Write a proposal, or edited `content`, to its target. `force` replaces a target that has changed',
        body: z.object({ content: contentSchema, force: z.boolean().optional() }),
        response: z.object({ status: z.literal('applied') }),
      },
      async ({ caller, params, body }) => {
        const content = body.content === undefined ? undefined : readContent(body.content);
        await applyProposal(context, caller.user.id, readId(params), { ...body, content });
        return { status: 'applied' as const };
      },
    );

    api.route(
      {
        ...common,
        method: 'post',
        path: `${path}/reject`,
        summary: 'Reject a proposal, and record it as a discarded experiment',
        body: z.object({ reason: z.string().max(2000).optional() }),
        response: z.object({ status: z.literal('rejected') }),
      },
      async ({ caller, params, body }) => {
        await rejectProposal(context, caller.user.id, readId(params), body.reason);
        return { status: 'rejected' as const };
      },
    );
  }
}
