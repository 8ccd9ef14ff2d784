import * as z from 'zod';
import {
  eventNameSchema,
  type JobSummary,
  jobRunSchema,
  jobSummarySchema,
  startedRunSchema,
} from '../../protocol/jobs.ts';
import type { ServerContext } from '../context.ts';
import { onEvent } from '../events.ts';
import { EXTENSIONS_TOPIC, type ExtensionChange } from '../extensions/write.ts';
import type { Feature } from '../feature.ts';
import { type Api, withShortErrors } from '../http/api.ts';
import { logFailure } from '../log/log.ts';
import { runJobForUser, stopRuns } from './control.ts';
import { listJobs, listRuns, requireJob, summarizeJobs } from './read.ts';
import { getRunner, startRunner } from './runner.ts';
import { toRun } from './runs.ts';
import { MIGRATIONS } from './tables.ts';
import { queueEventRuns } from './triggers.ts';
import { addWebhookRoutes } from './webhooks.ts';

const eventSchema = z.object({
  event: eventNameSchema.refine(
    (name) => !/^(job|extension|connector)\./.test(name),
    'Only the server sends the events that begin with job., extension. or connector.',
  ),
  data: z.unknown().optional(),
});

export const jobs: Feature = {
  name: 'jobs',
  migrations: MIGRATIONS,
  addRoutes(plainApi, context) {
    const api = withShortErrors(plainApi);
    addReadingRoutes(api, context);
    addControlRoutes(api, context);
    addWebhookRoutes(api, context);
    startRunner(context, async (run) => (await import('./perform.ts')).performRun(run));
    const { wake } = getRunner(context);
    context.broker.subscribe<ExtensionChange>(EXTENSIONS_TOPIC, ({ type }) => type === 'job' && wake());
    // Events are taken in turn, so that their runs are queued in the order in which they happened.
    let queueing: Promise<unknown> = Promise.resolve();
    onEvent(context, (event) => {
      queueing = queueing
        .then(() => queueEventRuns(context, event, []))
        .catch((error: unknown) => context.signal.aborted || logFailure('An event is lost', error));
    });
    context.onClose(() => queueing);
  },
};

function addReadingRoutes(api: Api, context: ServerContext): void {
  const get = { method: 'get', access: 'user' } as const;

  api.route(
    {
      ...get,
      path: '/jobs',
      summary: 'List the jobs, with their next and last runs',
      response: z.array(jobSummarySchema),
    },
    ({ caller }) => listJobs(context, caller.user.id),
  );

  api.route(
    {
      ...get,
      path: '/jobs/{jobName}',
      summary: "Read a job's next and last runs",
      response: jobSummarySchema,
    },
    async ({ caller: { user }, params }) => {
      const job = await requireJob(context, user.id, params.jobName);
      return (await summarizeJobs(context.db, user.id, [job]))[0] as JobSummary;
    },
  );

  api.route(
    {
      ...get,
      path: '/jobs/{jobName}/runs',
      summary: "List a job's runs, newest first",
      query: z.object({ limit: z.coerce.number().int().min(1).default(20) }),
      response: z.array(jobRunSchema),
    },
    async ({ caller, params, query }) =>
      listRuns(context.db, await requireJob(context, caller.user.id, params.jobName), query.limit),
  );
}

function addControlRoutes(api: Api, context: ServerContext): void {
  const post = { method: 'post', access: 'user' } as const;

  for (const path of ['/run/{jobName}', '/jobs/{jobName}/run'] as const) {
    api.route(
      {
        ...post,
        path,
        summary:
          'Run a job now, even if it is disabled. With `dry`, it only reads, and says what it would do',
        query: z.object({ dry: z.stringbool().default(false) }),
        response: startedRunSchema,
        status: 202,
      },
      ({ caller, params, query }) => runJobForUser(context, caller.user.id, params.jobName, query.dry),
    );
  }

  api.route(
    {
      ...post,
      path: '/jobs/{jobName}/stop',
      summary: "Stop a job's running and queued runs, or only one of them",
      query: z.object({ runId: z.string().optional() }),
      response: z.object({ stopped: z.int() }),
    },
    async ({ caller: { user }, params, query }) => ({
      stopped: await stopRuns(
        context,
        user.id,
        await requireJob(context, user.id, params.jobName),
        query.runId,
      ),
    }),
  );

  api.route(
    {
      ...post,
      path: '/events',
      summary: 'Start the enabled jobs that wait for an event',
      body: eventSchema,
      maxBodyBytes: context.config.limits.jobPayloadBytes,
      response: z.object({ runs: z.array(jobRunSchema) }),
      status: 202,
    },
    async ({ caller, body: { event, data } }) => {
      const queued = await queueEventRuns(context, { userId: caller.user.id, name: event, data });
      return { runs: queued.map(({ job, run }) => toRun(run, job.name)) };
    },
  );
}
