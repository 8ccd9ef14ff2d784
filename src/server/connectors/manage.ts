import pLimit from 'p-limit';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import type { ConnectorSettings } from '../../protocol/connectors.ts';
import type { ServerContext } from '../context.ts';
import { assertNotInStartingDesktop } from '../offers/offers.ts';
import { editOffers } from '../offers/starting-desktop.ts';
import { CONNECTORS_TOPIC, type Instance, type Instances } from './instances.ts';
import { setProblem, showsFailing, withHealthCheck, withTimeLimit } from './invoke.ts';
import { getRecordOwner } from './records.ts';
import { assertRoom, saveConnector } from './save.ts';
import {
  type ConnectorRow,
  encryptSettings,
  findConnector,
  readSettings,
  toConnectorSlug,
} from './stored.ts';

/** How long the removal of a connector waits for it to unsubscribe its users. */
const UNSUBSCRIBE_TIMEOUT_MS = 5000;
const CONCURRENT_UNSUBSCRIBES = 8;
const MAX_QUOTED_LINES = 6;

/** Starts a connector with new settings, and saves them once it has answered. Until then `previous` goes on running. */
export async function connect(
  context: ServerContext,
  instances: Instances,
  settings: ConnectorSettings,
  previous?: ConnectorRow,
): Promise<void> {
  const { name, kind } = settings;
  const slug = toConnectorSlug(name);
  if (!previous) await assertRoom(context, context.db, name, slug);
  else if (previous.name !== name || previous.kind !== kind)
    throw new DeskshopError(
      'invalid_arguments',
      "A connector's name and kind cannot be changed. Add another.",
    );
  const id = previous?.id ?? randomId();
  const encrypted_settings = await encryptSettings(context.config, id, settings);
  const instance = instances.create({ id, name, slug, kind, encrypted_settings }, Promise.resolve(settings));
  try {
    await describeAndSave(context, instance, withTimeLimit, previous);
  } catch (error) {
    instance.close();
    throw explainRefusal(error, previous ? [] : instance.log.lines);
  }
  instances.adopt(instance);
  context.broker.publish(CONNECTORS_TOPIC, null);
}

/** A connector that was never saved has no log to look at, and its failure must not read as one of this server. */
function explainRefusal(error: unknown, logLines: readonly string[]): unknown {
  if (!(error instanceof DeskshopError)) return error;
  const texts = logLines.map((line) => line.slice(line.indexOf(' ') + 1));
  // The frames of a stack trace would push out the message above them.
  const lastLines = texts.filter((text) => !/^\s+at /.test(text)).slice(-MAX_QUOTED_LINES);
  const output = lastLines.length > 0 ? ` Its last output:\n${lastLines.join('\n')}` : '';
  const isMisleading = ['not_found', 'not_available', 'unauthorized', 'server_unreachable'].includes(
    error.code,
  );
  return new DeskshopError(isMisleading ? 'request_failed' : error.code, error.message + output);
}

async function describeAndSave(
  context: ServerContext,
  instance: Instance,
  run: typeof withTimeLimit,
  previous: ConnectorRow | undefined,
): Promise<void> {
  const description = await run(context, instance, (connector, signal) => connector.describe(signal));
  const hasHeartbeat = (await instance.connector).heartbeat !== undefined;
  const { identity } = instance;
  await saveConnector(context, {
    identity,
    description,
    hasHeartbeat,
    replaces: previous?.encrypted_settings,
  });
}

/** Restarts a connector on every node, and reads what it offers again. */
export async function restart(
  context: ServerContext,
  instances: Instances,
  row: ConnectorRow,
): Promise<void> {
  try {
    await connect(context, instances, await readSettings(context.config, row), row);
  } catch (error) {
    if (showsFailing(error)) await setProblem(context, row.id, errorMessage(error));
    throw error;
  }
}

/** Reads what a running connector offers again. */
export async function redescribe(context: ServerContext, instances: Instances, id: string): Promise<void> {
  const row = await findConnector(context.db, 'id', id);
  if (!row) return;
  const instance = instances.get(row);
  await describeAndSave(context, instance, withHealthCheck, row).catch((error: unknown) =>
    instance.log.add(`Its functions could not be read again. ${errorMessage(error)}`),
  );
}

/** Users' secrets go with the connector. Their records stay for one of the same name and kind, unless erased. */
export async function remove(
  context: ServerContext,
  instances: Instances,
  row: ConnectorRow,
  erasesRecords: boolean,
): Promise<void> {
  const { db, broker } = context;
  await assertNotInStartingDesktop(db, row.slug);
  await unsubscribeAll(context, instances.get(row));
  await editOffers(db, async (trx) => {
    await assertNotInStartingDesktop(trx, row.slug);
    await trx.deleteFrom('offers').where('slug', '=', row.slug).execute();
    await trx.deleteFrom('connectors').where('id', '=', row.id).execute();
    for (const table of erasesRecords ? (['connector_records', 'connector_usage'] as const) : [])
      await trx.deleteFrom(table).where('owner', '=', getRecordOwner(row)).execute();
  });
  broker.publish(CONNECTORS_TOPIC, null);
}

/** A connector that has gone away must still be removable, so failures are ignored. */
async function unsubscribeAll({ db }: ServerContext, instance: Instance): Promise<void> {
  const users = await db
    .selectFrom('connector_subscriptions')
    .innerJoin('users', 'users.id', 'user_id')
    .select(['users.id', 'users.name', 'role'])
    .where('connector_id', '=', instance.identity.id)
    .execute();
  const signal = AbortSignal.timeout(UNSUBSCRIBE_TIMEOUT_MS);
  const telling = pLimit(CONCURRENT_UNSUBSCRIBES).map(users, (user) =>
    instance.connector
      .then((connector) => (signal.aborted ? undefined : connector.unsubscribe?.({ user, signal })))
      .catch(() => {}),
  );
  await Promise.race([telling, new Promise((resolve) => signal.addEventListener('abort', resolve))]);
}
