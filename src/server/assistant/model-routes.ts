import * as z from 'zod';
import { DeskshopError } from '../../common/errors.ts';
import {
  costSchema,
  type ModelInput,
  type ModelTest,
  modelInputSchema,
  modelStatusSchema,
  modelTestSchema,
} from '../../protocol/assistant-model.ts';
import type { ServerContext } from '../context.ts';
import { listEnabled } from '../extensions/read.ts';
import type { Api } from '../http/api.ts';
import { listWarnings } from './controls.ts';
import { listSpending, readPeriods, readTimeZone, USAGE_RETENTION_DAYS } from './costs.ts';
import { checkMemberLimit } from './member-limit.ts';
import {
  addSavedKey,
  findPrice,
  readSettings,
  readStatus,
  requireConnection,
  saveSettings,
} from './model-settings.ts';

/** A local model may have to be loaded first. */
const TEST_SECONDS = 90;

async function testModel(context: ServerContext, connection: ModelInput): Promise<ModelTest> {
  const { requestModel } = await import('./model.ts');
  const signal = AbortSignal.timeout(TEST_SECONDS * 1000);
  try {
    await requestModel(context, connection, {
      system: 'This is a test of the connection.',
      messages: [{ role: 'user', content: 'Reply with OK.' }],
      // A model that cannot call tools refuses a request that has one.
      tools: [
        { name: 'nothing', description: 'Do not call this.', parameters: { type: 'object', properties: {} } },
      ],
      signal,
      maxRetries: 0,
    });
    return { ok: true, message: `${connection.model} answered.` };
  } catch (error) {
    if (signal.aborted) return { ok: false, message: `The model did not answer within ${TEST_SECONDS} s.` };
    if (error instanceof DeskshopError) return { ok: false, message: error.message };
    throw error;
  }
}

export function addModelRoutes(api: Api, context: ServerContext): void {
  const model = { path: '/model', access: 'admin' } as const;
  const response = modelStatusSchema;

  api.route(
    { ...model, method: 'get', access: 'user', summary: 'Read which language model is connected', response },
    ({ caller }) => readStatus(context, caller.user),
  );

  api.route(
    { ...model, method: 'put', summary: 'Connect a language model', body: modelInputSchema, response },
    async ({ caller, body }) => {
      await saveSettings(context, body);
      return readStatus(context, caller.user);
    },
  );

  api.route({ ...model, method: 'delete', summary: 'Disconnect the language model' }, () =>
    saveSettings(context),
  );

  api.route(
    {
      ...model,
      method: 'post',
      path: '/model/test',
      summary: 'Send a short request to the connected model, or with `settings` to another',
      body: z.object({ settings: modelInputSchema.optional() }),
      response: modelTestSchema,
    },
    async ({ body: { settings } }) =>
      testModel(context, await (settings ? addSavedKey(context, settings) : requireConnection(context))),
  );

  api.route(
    {
      method: 'get',
      path: '/cost',
      summary: "Read what the account's agents have used, by agent and day",
      access: 'user',
      query: z.object({ days: z.coerce.number().int().min(1).max(USAGE_RETENTION_DAYS).default(31) }),
      response: costSchema,
    },
    async ({ caller: { user }, query }) => {
      const settings = await readSettings(context);
      const unpricedModel = settings && !findPrice(settings, settings.model) ? settings.model : undefined;
      const controls = await listEnabled(context, user.id, 'control');
      const refusal = await checkMemberLimit(context, user);
      return costSchema.parse({
        time_zone: await readTimeZone(context.db, user.id),
        ...(await readPeriods(context, user.id)),
        days: await listSpending(context, user.id, query.days),
        warnings: [
          ...(refusal ? [refusal.message] : []),
          ...(await listWarnings(context, user.id, controls, unpricedModel)),
        ],
      });
    },
  );
}
