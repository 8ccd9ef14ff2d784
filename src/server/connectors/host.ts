import type { ConnectorMessage } from '../../protocol/connectors.ts';
import type { ServerContext } from '../context.ts';
import { raiseEvent } from '../events.ts';
import { assertOriginAllowed } from '../outbound/allowed-origins.ts';
import { addNotification } from './activity.ts';
import type { ConnectorHost, UserHost } from './connector.ts';
import type { ConnectorLog } from './log.ts';
import { createRecordStore, getRecordOwner } from './records.ts';
import { createSecretStore } from './secrets.ts';
import type { ConnectorRow, StoredDescription } from './stored.ts';
import { addTask } from './tasks.ts';

const MAX_EVENT_BYTES = 4000;
const MAX_EVENT_NAME_LENGTH = 300;

export const getUserTopic = (userId: string): string => `connectors/${userId}`;

interface HostedConnector {
  identity: Pick<ConnectorRow, 'id' | 'name' | 'slug' | 'kind'>;
  description?: StoredDescription;
  log: ConnectorLog;
  signal: AbortSignal;
}

export async function createHost(
  context: ServerContext,
  hosted: HostedConnector,
  refresh: () => void,
): Promise<ConnectorHost> {
  const { config, db, broker, now } = context;
  const { identity, log, signal } = hosted;
  const [{ createOutboundClient }, { createStreamingFetch }] = await Promise.all([
    import('../outbound/client.ts'),
    import('../outbound/streaming-fetch.ts'),
  ]);
  const limits = { ...config.limits, fetchTimeoutMs: config.limits.connectorCallMs };
  const send = createOutboundClient({ config: { ...config, limits }, signal });
  const assertPrivateAllowed = (origin: string): Promise<void> => assertOriginAllowed(context, origin);

  function forUser(userId: string): UserHost {
    const scope = { connector_id: identity.id, user_id: userId };
    const publish = (message: ConnectorMessage): void => broker.publish(getUserTopic(userId), message);
    return {
      records: createRecordStore(context, getRecordOwner(identity), userId),
      secrets: createSecretStore(context, scope, (secret) => log.hide(secret, userId)),
      emit({ name, data }) {
        const fits = Buffer.byteLength(JSON.stringify(data ?? null)) <= MAX_EVENT_BYTES;
        const event = { name: name.slice(0, MAX_EVENT_NAME_LENGTH), ...(fits && { data }) };
        publish({ type: 'event', connector: identity.name, event });
        raiseEvent(context, { userId, name: `connector.${identity.name}.${event.name}`, data });
      },
      async notify(text) {
        await addNotification(db, scope, text);
        publish({ type: 'notifications' });
      },
      addTask: (task, delayMs) => addTask(context, scope, task, delayMs),
    };
  }

  return {
    config,
    now,
    signal,
    forUser,
    refresh,
    getDescription: () => hosted.description,
    send: (request, options) => send(request, { ...options, assertPrivateAllowed }),
    fetch: createStreamingFetch(assertPrivateAllowed, signal),
    log: log.add,
  };
}
