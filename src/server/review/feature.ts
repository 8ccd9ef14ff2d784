import * as z from 'zod';
import {
  agentActivitySchema,
  briefingSchema,
  confidenceSchema,
  type DomainConfig,
  domainConfigSchema,
  experimentSchema,
  iterationSchema,
  pulseSchema,
  VERDICTS,
} from '../../protocol/review.ts';
import type { ServerContext } from '../context.ts';
import type { Feature } from '../feature.ts';
import { HOME, resolveHomePath } from '../files/paths.ts';
import { type Api, withShortErrors } from '../http/api.ts';
import { validationError } from '../http/body.ts';
import { apiError } from '../http/errors.ts';
import { listActivity } from './activity.ts';
import { readBriefing } from './briefing.ts';
import { computeConfidence, countDiscards } from './confidence.ts';
import { listExperiments } from './experiments.ts';
import { startIteration } from './iteration.ts';
import { addProposalRoutes } from './proposal-routes.ts';
import { readPulse } from './pulse.ts';
import { MIGRATIONS } from './tables.ts';

const GET = { method: 'get', access: 'user' } as const;
const MAX_ACTIVITY = 500;
const DOMAIN_REQUIRED = 'domain parameter required';
const limitSchema = z.coerce.number().int().min(1);

export const review: Feature = {
  name: 'review',
  migrations: MIGRATIONS,
  addRoutes(plainApi, context) {
    const api = withShortErrors(plainApi);
    addSummaryRoutes(api, context);
    addProposalRoutes(api, context);
    addResearchRoutes(api, context);
  },
};

function addSummaryRoutes(api: Api, context: ServerContext): void {
  api.route(
    {
      ...GET,
      path: '/agents/{agentName}/activity',
      summary: "List an agent's latest turns, newest first",
      query: z.object({ limit: limitSchema.default(20) }),
      response: z.array(agentActivitySchema),
    },
    ({ caller, params, query }) =>
      listActivity(context, caller.user.id, params.agentName, Math.min(query.limit, MAX_ACTIVITY)),
  );

  api.route(
    {
      ...GET,
      path: '/briefing',
      summary: 'Read a cached summary of recent activity, pending work and jobs',
      query: z.object({ project_id: z.string().max(200).optional() }),
      response: briefingSchema,
    },
    ({ caller, query }) => readBriefing(context, caller.user.id, query.project_id || null),
  );

  api.route(
    {
      ...GET,
      path: '/pulse/briefing',
      summary: 'Read what needs attention, as prose',
      response: pulseSchema,
    },
    ({ caller }) => readPulse(context, caller.user.id),
  );
}

function addResearchRoutes(api: Api, context: ServerContext): void {
  api.route(
    {
      ...GET,
      path: '/autoresearch/experiments',
      summary: 'List experiments, newest first',
      query: z.object({
        domain: z.string().optional(),
        verdict: z.enum(VERDICTS).optional(),
        limit: limitSchema.optional(),
      }),
      response: z.array(experimentSchema),
    },
    ({ caller, query }) => listExperiments(context, caller.user.id, query),
  );

  api.route(
    {
      ...GET,
      path: '/autoresearch/experiments/{experimentId}',
      summary: 'Read an experiment',
      response: experimentSchema,
    },
    async ({ caller, params }) => {
      const [experiment] = await listExperiments(context, caller.user.id, { id: params.experimentId });
      if (experiment) return experiment;
      throw apiError('not_found', 'not found', 'There is no experiment with this id.');
    },
  );

  api.route(
    {
      ...GET,
      path: '/autoresearch/confidence',
      summary: "Compare a domain's best kept score with the noise in its scores",
      query: z.object({
        domain: z.string({ error: DOMAIN_REQUIRED }).min(1, DOMAIN_REQUIRED),
        metric: z.string().default('quality'),
      }),
      response: confidenceSchema,
    },
    async ({ caller, query: { domain, metric } }) => {
      const experiments = await listExperiments(context, caller.user.id, { domain });
      const confidence = computeConfidence(experiments.filter((each) => each.metric === metric));
      return { domain, metric, confidence, consecutiveDiscards: countDiscards(experiments) };
    },
  );

  api.route(
    {
      ...GET,
      path: '/autoresearch/iterations',
      summary: 'List the iterations under way',
      response: z.array(iterationSchema),
    },
    async ({ caller }) =>
      (await listExperiments(context, caller.user.id, {}, true)).map(({ domain, iterationId = '' }) => ({
        status: 'started' as const,
        iterationId,
        domain,
      })),
  );

  api.route(
    {
      method: 'post',
      access: 'user',
      path: '/autoresearch/run',
      summary: 'Have the model propose and score a change to `asset_path`, for `domain`',
      // `readDomainConfig` checks it, because Daemion has a fixed text for a wrong one.
      body: z.unknown().meta(z.toJSONSchema(domainConfigSchema, { io: 'input' })),
      response: iterationSchema,
      status: 202,
    },
    ({ caller, body }) => startIteration(context, caller.user, readDomainConfig(body)),
  );
}

function readDomainConfig(body: unknown): DomainConfig {
  const { data: config, error } = domainConfigSchema.safeParse(body);
  if (error) throw validationError('The domain config is not valid.', error.issues, 'invalid domain config');
  for (const key of ['asset_path', 'benchmark_path', 'checks_path', 'rubric_path'] as const) {
    const path = config[key];
    if (path === undefined) continue;
    const resolved = resolveHomePath(path);
    if (!resolved)
      throw apiError(
        'invalid_arguments',
        `path must be within home directory: ${path}`,
        `${key} has to name a file under ${HOME}.`,
      );
    config[key] = resolved;
  }
  return config;
}
