import { DeskshopError } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import { type FormValues, toLabel } from '../../../forms/values.ts';
import type { CallResult } from '../../../protocol/connectors.ts';
import {
  type Action,
  CONFIG_EVENT,
  type ConfigState,
  type ExtensionSchema,
  type RunDetails,
  type SaveOutcome,
} from '../../../protocol/limacharlie.ts';
import type { CallContext, CreateConnector, DescribedFunction } from '../connector.ts';
import { failure } from '../results.ts';
import { checkValues } from './check-values.ts';
import { toJsonSchema } from './json-schema.ts';
import { createFirstStep, type Organization, openOrganization } from './organization.ts';
import { readSchema } from './read-schema.ts';
import { listSecrets } from './secrets.ts';
import { cancelPending, runTask, toResult } from './tasks.ts';
import { createWebhook } from './webhook.ts';

const DAILY_UPDATE = { name: 'update', cron: '0 3 * * *' };

/** TypeScript does not take an interface for JSON, even if all its members are. */
const asJson = (value: object): Json => value as Json;

const createConnector: CreateConnector<'limacharlie'> = (settings, host) => {
  const send = createWebhook(settings, host);
  const getSchema = (): ExtensionSchema => host.getDescription()?.viewData as unknown as ExtensionSchema;
  const open = (context: CallContext): Promise<Organization> =>
    openOrganization(host, send, getSchema(), context);

  /** A framework answers an event that it has no handler for with an error. */
  async function sendEvent(name: string, context: CallContext): Promise<CallResult> {
    if (!getSchema().events.includes(name)) return { ok: true, data: null };
    return toResult(await (await open(context)).sendEvent(name));
  }

  async function saveConfig(entered: FormValues, organization: Organization): Promise<CallResult> {
    const { config, user } = organization;
    const form = getSchema().config;
    const { values, problems } = checkValues(form, config.unmask(entered));
    if (problems.length > 0) return { ok: true, data: asJson({ problems } satisfies SaveOutcome) };
    const { error } = await organization.validateConfig(values, { secrets: listSecrets(form, values) });
    if (error) return failure('extension_error', error);
    await config.save(values);
    user.emit({ name: CONFIG_EVENT });
    return { ok: true, data: { values: config.mask(values) } satisfies SaveOutcome };
  }

  return {
    async describe(signal) {
      const { error, data } = await send({ schema_request: {} }, { signal }).catch(explainHangUp);
      if (error)
        throw new DeskshopError(
          'request_failed',
          `The extension did not send its schema: ${error.slice(0, 500)}`,
        );
      const schema = readSchema(data);
      // The protocol gives an extension no name or description.
      const title = toLabel(settings.name);
      return {
        title,
        description: describeActions(schema.actions),
        functions: schema.actions.map(toFunction),
        views: [{ name: 'main', title, kind: 'window' }],
        events: [],
        schedules: schema.events.includes(DAILY_UPDATE.name) ? [DAILY_UPDATE] : [],
        viewData: asJson(schema),
      };
    },

    async call(name, params, context) {
      const action = getSchema().actions.find((each) => each.name === name);
      if (!action) return failure('not_found', `The extension has no action "${name}".`);
      const { values, problems } = checkValues(action.parameters, params);
      if (problems.length > 0) {
        const message = problems
          .slice(0, 10)
          .map((problem) => problem.message)
          .join(' ');
        return {
          ...failure('invalid_arguments', message),
          viewData: asJson({ problems } satisfies RunDetails),
        };
      }
      const step = createFirstStep();
      const secrets = listSecrets(action.parameters, values);
      const outcome = await (await open(context)).sendRequest(name, values, { step, secrets });
      const { warning } = outcome;
      const result = toResult(outcome);
      const details = { viewData: { runId: step.runId, ...(warning && { warning }) } satisfies RunDetails };
      if (!result.ok) return { ...result, ...details };
      const summary = [action.messages.success, warning].filter(Boolean).join(' ');
      return { ...result, ...(summary && { summary }), ...details };
    },

    async serveView(method, { values }, context) {
      const organization = await openOrganization(host, send, getSchema(), context, true);
      const { id, config, activity } = organization;
      if (method === 'listActivity') return { ok: true, data: asJson(await activity.list()) };
      if (method === 'getConfig')
        return {
          ok: true,
          data: { organizationId: id, values: config.mask(config.values) } satisfies ConfigState,
        };
      if (method !== 'saveConfig') return failure('not_found', `There is no view method "${method}".`);
      if (!isRecord(values)) return failure('invalid_arguments', '"values" must be an object.');
      return saveConfig(values, organization);
    },

    subscribe: (context) => sendEvent('subscribe', context),
    async unsubscribe(context) {
      await cancelPending(await open(context), host.now());
      return sendEvent('unsubscribe', context);
    },
    runTask: async (task, context) => runTask(task, await open(context), host.now),

    async heartbeat(signal) {
      const { error } = await send({ heartbeat: {} }, { signal });
      if (error)
        throw new DeskshopError(
          'request_failed',
          `The extension failed its heartbeat: ${error.slice(0, 500)}`,
        );
    },
  };
};

/** Go's framework crashes on a wrong signature if the extension has no error handler, as its own example has not. */
function explainHangUp(error: unknown): never {
  if (!(error instanceof DeskshopError) || !error.message.includes('closed the connection')) throw error;
  throw new DeskshopError(
    error.code,
    `${error.message} Some extensions do that if the shared secret is wrong.`,
  );
}

function toFunction({
  name,
  title,
  description,
  effect,
  parameters,
  isUserFacing,
}: Action): DescribedFunction {
  return {
    name,
    title,
    description,
    effect,
    parameters: toJsonSchema(parameters),
    form: parameters,
    ...(!isUserFacing && { visibility: 'programs' }),
  };
}

function describeActions(actions: Action[]): string {
  const titles = actions.filter(({ isUserFacing }) => isUserFacing).map(({ title }) => title);
  const more = titles.length > 3 ? ` and ${titles.length - 3} more` : '';
  return `A LimaCharlie extension${titles.length > 0 ? `: ${titles.slice(0, 3).join(', ')}${more}` : ''}.`;
}

export default createConnector;
