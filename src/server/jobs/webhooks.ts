// A webhook's secret is derived from the server's key, so neither the database nor a backup holds it.
import { createHmac } from 'node:crypto';
import * as z from 'zod';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { readTrigger } from '../../protocol/job-trigger.ts';
import { type Webhook, webhookSchema } from '../../protocol/jobs.ts';
import { API_PATH } from '../../protocol/limits.ts';
import { hashSecret } from '../accounts/secrets.ts';
import type { ServerContext } from '../context.ts';
import { loadKey } from '../credentials/encryption.ts';
import type { Api } from '../http/api.ts';
import { apiError } from '../http/errors.ts';
import { getBaseUrl } from '../http/origin.ts';
import { createRateLimiter } from '../http/rate-limit.ts';
import type { RouteRequest } from '../http/route.ts';
import { requireQueued } from './control.ts';
import { parseBody } from './parse-body.ts';
import { requireJob } from './read.ts';
import { queueRun } from './runs.ts';
import { type JobState, readJob, readState, updateState } from './state.ts';

const OWNER_ROUTE = { path: '/jobs/{jobName}/webhook', access: 'user', response: webhookSchema } as const;

async function getSecret({ config }: ServerContext, { job_id, webhook_salt }: JobState): Promise<string> {
  const hmac = createHmac('sha256', await loadKey(config)).update(`webhook ${job_id} ${webhook_salt}`);
  return `${job_id}-${hmac.digest('hex')}`;
}

export function addWebhookRoutes(api: Api, context: ServerContext): void {
  const { db, config } = context;
  const limiter = createRateLimiter(
    config.limits.webhookCalls,
    60,
    'This webhook has been called too often.',
  );

  async function readAddress(
    { caller, params, http }: RouteRequest<typeof OWNER_ROUTE>,
    change?: Partial<JobState>,
  ): Promise<Webhook> {
    const job = await requireJob(context, caller.user.id, params.jobName);
    if (change) await updateState(db, job.id, change);
    const state = await readState(db, job.id);
    if (!state || readTrigger(job).type !== 'webhook')
      throw new DeskshopError(
        'not_found',
        'This job has no webhook. Give it the trigger {"type": "webhook"}.',
      );
    return {
      url: `${getBaseUrl(http.env.incoming, config)}${API_PATH}/webhooks/${await getSecret(context, state)}`,
    };
  }

  api.route({ ...OWNER_ROUTE, method: 'get', summary: "Read the address of a job's webhook" }, (request) =>
    readAddress(request),
  );
  api.route(
    {
      ...OWNER_ROUTE,
      method: 'post',
      summary: "Replace the address of a job's webhook. The old one stops working",
    },
    (request) => readAddress(request, { webhook_salt: randomId() }),
  );

  api.route(
    {
      method: 'post',
      path: '/webhooks/{webhookSecret}',
      summary: 'Start a job, with the body as its data',
      access: 'public',
      rawBody: '*/*',
      maxBodyBytes: config.limits.jobPayloadBytes,
      response: z.object({ status: z.literal('started'), runId: z.string() }),
      status: 202,
    },
    async ({ params: { webhookSecret }, readBody, http }) => {
      const state = await readState(db, webhookSecret.split('-')[0] ?? '');
      // Comparing hashes keeps the time taken from saying how much of a guess was right.
      const isRight = state && hashSecret(await getSecret(context, state)) === hashSecret(webhookSecret);
      const job = isRight ? await readJob(db, state.job_id) : undefined;
      if (!state || !job?.enabled || readTrigger(job).type !== 'webhook')
        throw apiError('not_found', 'not found', 'No enabled job has this address.');
      await limiter.consume(job.id);
      const data = parseBody(await readBody(), http.req.header('content-type'), config.limits);
      const run = requireQueued(await queueRun(context, state.user_id, job, { trigger: 'webhook', data }));
      return { status: 'started' as const, runId: run.id };
    },
  );
}
