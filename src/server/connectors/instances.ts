import { setMaxListeners } from 'node:events';
import { onAbort } from '../../common/abort.ts';
import type { CallResult, ConnectorSettings } from '../../protocol/connectors.ts';
import type { ServerContext } from '../context.ts';
import type { Connector } from './connector.ts';
import { createHost } from './host.ts';
import { createConnector } from './kinds.ts';
import { type ConnectorLog, createLog } from './log.ts';
import {
  type ConnectorRow,
  listSecrets,
  readDescription,
  readSettings,
  type StoredDescription,
} from './stored.ts';

/** Tells every node that a connector has been saved or removed. */
export const CONNECTORS_TOPIC = 'connectors';

export type ConnectorIdentity = Pick<ConnectorRow, 'id' | 'name' | 'slug' | 'kind' | 'encrypted_settings'>;

/** A connector as it runs on this node. */
export interface Instance {
  identity: ConnectorIdentity;
  connector: Promise<Connector>;
  description?: StoredDescription;
  log: ConnectorLog;
  signal: AbortSignal;
  /** How many calls each user has under way. */
  callCounts: Map<string, number>;
  /** The subscriptions that are being made, by user. */
  subscribing: Map<string, Promise<CallResult>>;
  close(): void;
}

export interface Instances {
  /** Returns the one that runs a row's settings, and closes one that runs earlier settings. */
  get(row: ConnectorRow): Instance;
  /** Returns one that `get` does not know of, until it is passed to `adopt`. */
  create(identity: ConnectorIdentity, settings: Promise<ConnectorSettings>): Instance;
  adopt(instance: Instance): void;
  getLogLines(connectorId: string): readonly string[];
}

export function createInstances(context: ServerContext, refresh: (connectorId: string) => void): Instances {
  const current = new Map<string, Instance>();
  const descriptionTexts = new WeakMap<Instance, string>();

  function create(identity: ConnectorIdentity, loading: Promise<ConnectorSettings>): Instance {
    const controller = new AbortController();
    const { signal } = controller;
    const close = (): void => controller.abort();
    setMaxListeners(0, signal);
    if (context.signal.aborted) close();
    else context.signal.addEventListener('abort', close, { signal });
    const log = current.get(identity.id)?.log ?? createLog(context.now);
    const connector = loading.then(async (settings) => {
      for (const secret of listSecrets(settings)) log.hide(secret);
      return createConnector(settings, await createHost(context, instance, () => refresh(identity.id)));
    });
    // The next call tries again, as after the key has been restored.
    connector.catch(() => setTimeout(close));
    const instance: Instance = {
      identity,
      connector,
      log,
      signal,
      callCounts: new Map(),
      subscribing: new Map(),
      close,
    };
    return instance;
  }

  function adopt(instance: Instance): void {
    const { id } = instance.identity;
    current.get(id)?.close();
    current.set(id, instance);
    onAbort(instance.signal, () => current.get(id) === instance && current.delete(id));
  }

  async function closeOutdated(): Promise<void> {
    const instances = [...current.values()];
    if (instances.length === 0) return;
    const rows = await context.db.selectFrom('connectors').select('encrypted_settings').execute();
    const saved = new Set(rows.map((row) => row.encrypted_settings));
    for (const { identity, close } of instances) if (!saved.has(identity.encrypted_settings)) close();
  }

  context.broker.subscribe(CONNECTORS_TOPIC, closeOutdated, closeOutdated);
  return {
    create,
    adopt,
    get(row) {
      let instance = current.get(row.id);
      if (instance?.identity.encrypted_settings !== row.encrypted_settings) {
        instance = create(row, readSettings(context.config, row));
        adopt(instance);
        // The connector may have been removed since the row was read, and nothing else would then close this one.
        closeOutdated().catch(() => {});
      }
      if (descriptionTexts.get(instance) !== row.description_json)
        instance.description = readDescription(row);
      descriptionTexts.set(instance, row.description_json);
      return instance;
    },
    getLogLines: (connectorId) => current.get(connectorId)?.log.lines ?? [],
  };
}
