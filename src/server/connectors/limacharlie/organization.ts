import { randomUUID } from 'node:crypto';
import { errorMessage } from '../../../common/errors.ts';
import type { Json } from '../../../common/json.ts';
import type { FormValues } from '../../../forms/values.ts';
import type { ExtensionSchema } from '../../../protocol/limacharlie.ts';
import type { CallContext, ConnectorHost, UserHost } from '../connector.ts';
import { type Activity, openActivity } from './activity.ts';
import { type Config, loadConfig } from './config.ts';
import { addContinuations, type Step } from './continuations.ts';
import { hideSecrets } from './secrets.ts';
import { getOrganizationAccess, type Message, type SendMessage } from './webhook.ts';

const MAX_ERROR_LENGTH = 2000;
const REPORT_TIMEOUT_MS = 5000;

/** A reply with every secret hidden, and its continuations stored. */
export interface Outcome {
  error?: string;
  isRetriable: boolean;
  data: Json;
  /** Says which continuations did not run as asked. */
  warning?: string;
}

export interface ExchangeOptions {
  step?: Step;
  /** Secrets other than those of the saved configuration. */
  secrets?: string[];
  retries?: boolean;
}

/** One user's side of the protocol, for the length of one call. */
export interface Organization {
  id: string;
  user: UserHost;
  config: Config;
  activity: Activity;
  sendRequest(action: string, data: Json, options?: ExchangeOptions): Promise<Outcome>;
  sendEvent(name: string, options?: ExchangeOptions): Promise<Outcome>;
  validateConfig(values: FormValues, options?: ExchangeOptions): Promise<Outcome>;
}

export function createFirstStep(key: string = randomUUID()): Step {
  return { id: key, key, runId: key, level: 0 };
}

export async function openOrganization(
  host: ConnectorHost,
  send: SendMessage,
  schema: ExtensionSchema,
  { user: account, signal }: CallContext,
  isForView = false,
): Promise<Organization> {
  const user = host.forUser(account.id);
  const org = getOrganizationAccess(account);
  const config = await loadConfig(schema.config, user.secrets, isForView);
  const activity = openActivity(user, host.now);

  /** The user's call does not wait for the report, nor fail with it. */
  function reportError(error: string): void {
    host.log(error);
    const limit = AbortSignal.timeout(REPORT_TIMEOUT_MS);
    send({ error_report: { error, oid: org.oid } }, { signal: limit, retries: false }).catch(
      (failure: unknown) => host.log(`The error report was not delivered: ${errorMessage(failure)}`),
    );
  }

  async function exchange(
    message: Message,
    options: ExchangeOptions = {},
    mayContinue = true,
  ): Promise<Outcome> {
    const { step = createFirstStep(), retries } = options;
    const secrets = [...config.secrets, ...(options.secrets ?? [])];
    const { error, isRetriable, data, continuations } = await send(message, {
      signal,
      key: step.key,
      retries,
    });
    if (error)
      return { error: hideSecrets(error, secrets).slice(0, MAX_ERROR_LENGTH), isRetriable, data: null };
    const scope = { user, activity, now: host.now(), secrets };
    const warning = mayContinue ? (await addContinuations(continuations, step, scope)).join(' ') : '';
    if (warning) reportError(warning);
    return { isRetriable, data: hideSecrets(data, secrets), ...(warning && { warning }) };
  }

  return {
    id: org.oid,
    user,
    config,
    activity,
    sendRequest: (action, data, options) =>
      exchange(
        { request: { org, action, data, config: config.values, resource_state: {}, inv_id: '' } },
        options,
      ),
    sendEvent: (name, options) =>
      exchange(
        { event: { org, event_name: name, data: {}, config: config.values } },
        options,
        name !== 'unsubscribe',
      ),
    validateConfig: (conf, options) => exchange({ conf_validation: { org, conf } }, options, false),
  };
}
