import { type CodeManifest, hasCode } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Form } from '../../forms/form.ts';
import { containsSecret } from '../../forms/values.ts';
import type { CallParams, CallRequest, CallResult, ConnectorEvent } from '../../protocol/connectors.ts';
import createEventsService from '../events/service.ts';
import { type Confirmations, createConfirmations } from '../helpers/confirmations.ts';
import { createRequestQueue } from '../helpers/request-queue.ts';
import { getConnection } from '../helpers/server-connection.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { type ConnectorsContract, methods } from './contract.ts';

/** A destructive call that waits for the user. */
export interface CallQuestion {
  /** The function's title. */
  title: string;
  connectorLabel: string;
  /** The bundle that asks, unless it is the connector's own or the user. */
  callerLabel?: string;
  params: CallParams;
}

/** The server allows a minute for the call, and as long for subscribing the user before their first one. */
const REPLY_TIMEOUT_MS = 130_000;
/** A slow call holds one of the browser's six connections to the server. */
const HTTP1_CONCURRENCY = 3;
const SECRET_NAME = /(password|secret|token|api_?key)$/i;

export interface ConnectorsService extends Service<typeof methods> {
  confirmations: Confirmations<CallQuestion>;
  /** Runs a function of a bundle's connector for another bundle, or with no `caller` for the user. */
  run(owner: CodeManifest, name: string, params: CallParams, caller?: Caller): Promise<CallResult>;
  /** Reads one of the server's routes about connectors. */
  read<T>(path: string): Promise<T>;
  findBundle(connector: string): CodeManifest | undefined;
  /** Passes on a connector's event. Without one, it tells all views that they may have missed some. */
  deliver(message?: { connector: string; event: ConnectorEvent }): void;
}

export default function createConnectorsService(host: ServiceHost): ConnectorsService {
  const enqueue = createRequestQueue(HTTP1_CONCURRENCY);
  const confirmations = createConfirmations<CallQuestion>();

  async function request<T>(path: string, body?: unknown, signal?: AbortSignal): Promise<T> {
    const connection = await getConnection(host);
    if (!connection)
      throw new DeskshopError('not_available', 'A connector runs on a Deskshop server. Sign in to use it.');
    return connection.request(body ? 'POST' : 'GET', path, body, signal, REPLY_TIMEOUT_MS);
  }

  function post(connector: string, route: string, body: unknown, signal = host.signal): Promise<CallResult> {
    // A request that has started is not aborted with its frame, because the server would go on with it anyway.
    return enqueue(connector, signal, () => request(`/connectors/${connector}/${route}`, body));
  }

  async function run(
    owner: CodeManifest,
    name: string,
    params: CallParams,
    caller?: Caller,
    forUser?: boolean,
  ): Promise<CallResult> {
    const { connector = '', label, commands, slug } = owner;
    const fromView = caller?.slug === slug;
    const body: CallRequest = { function: name, params, fromView, forUser };
    // The server knows what is destructive now. The bundle may be older.
    const result = await post(connector, 'call', { ...body, needsConfirmation: true }, caller?.signal);
    if (result.ok || result.error.code !== 'confirmation_required') return result;
    const { title = name, form } = commands.find(({ id }) => id === name) ?? {};
    const callerLabel = fromView ? undefined : caller?.manifest.label;
    await confirmations.ask(
      { title, connectorLabel: label, callerLabel, params: hideSecrets(form, params) },
      caller,
    );
    return post(connector, 'call', body);
  }

  function requireOwnConnector(caller: Caller): string {
    const { connector } = caller.manifest;
    if (!connector) throw new DeskshopError('not_available', 'This bundle does not belong to a connector.');
    if (caller.has(`connector:${connector}`)) return connector;
    caller.offer(`connector:${connector}`);
    throw missingGrantError(caller.manifest);
  }

  function findBundle(connector: string): CodeManifest | undefined {
    const manifests = host.runnable.peek().map(({ manifest }) => manifest);
    return manifests.filter(hasCode).find((manifest) => manifest.connector === connector);
  }

  return {
    methods,
    confirmations,
    run,
    findBundle,
    read: (path) => request(path),
    deliver(message) {
      for (const caller of host.callers.peek()) {
        const { connector } = caller.manifest;
        if (!connector || !caller.has(`connector:${connector}`)) continue;
        const channel = caller.channel<ConnectorsContract>('connectors');
        if (!message) channel.send('missed');
        else if (message.connector === connector) channel.send('event', message.event);
      }
      const from = message && findBundle(message.connector)?.slug;
      if (!from) return;
      const event = { topic: `${from}.${message.event.name}`, payload: message.event.data ?? null, from };
      host
        .getService(createEventsService)
        .broadcast(event, (each) => each.has(`connector:${message.connector}`));
    },
    handlers: {
      call(caller, { name, params, forUser }) {
        requireOwnConnector(caller);
        return run(caller.manifest, name, params, caller, forUser);
      },
      request: (caller, args) => post(requireOwnConnector(caller), 'view', args, caller.signal),
    },
  };
}

/** A view may send a secret that its function does not declare as one. */
function hideSecrets(form: Form | undefined, params: CallParams): CallParams {
  const isSecret = (name: string): boolean =>
    SECRET_NAME.test(name) ||
    form?.fields.some((field) => field.name === name && containsSecret(field)) === true;
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, isSecret(name) ? '••••••••' : value]),
  );
}

export function missingGrantError({ label }: CodeManifest): DeskshopError {
  return new DeskshopError(
    'permission_denied',
    `${label} may not use its connector. Allow that on its page in the Shop.`,
  );
}
