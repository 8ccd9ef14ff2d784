import { MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { isTooDeep } from '../nesting.ts';
import { writeOffer } from '../offers/offers.ts';
import { editOffers } from '../offers/starting-desktop.ts';
import { loadCron } from '../scheduling/cron.ts';
import { createOffer } from './bundle.ts';
import type { Description } from './connector.ts';
import type { ConnectorIdentity } from './instances.ts';
import { findConnector } from './stored.ts';
import { addSubscriptionTask, listInstallers } from './subscriptions.ts';
import { createTaskRow, insertTask, setSchedules, TASKS_TOPIC } from './tasks.ts';

const MAX_FUNCTIONS = 500;
const MAX_SCHEMA_NESTING = 100;
const MAX_SCHEDULES = 50;
const MAX_DESCRIPTION_LENGTH = 4 * MIB;
const FIRST_HEARTBEAT_MS = 300_000;

interface DescribedConnector {
  identity: ConnectorIdentity;
  description: Description;
  hasHeartbeat: boolean;
  /** The settings that the stored row must still have. Absent for a new connector. */
  replaces?: string;
}

/** Stores a connector, its bundle and its schedules, all or none. */
export async function saveConnector(context: ServerContext, described: DescribedConnector): Promise<void> {
  const { db, broker, now } = context;
  const { identity, description, hasHeartbeat, replaces } = described;
  const { id, name, slug, kind, encrypted_settings } = identity;
  if (isTooDeep(description.functions, MAX_SCHEMA_NESTING))
    throw new DeskshopError('invalid_reply', `${name} has a function whose schema is nested too deeply.`);
  const description_json = JSON.stringify({ ...description, files: undefined });
  await assertUsable(name, description, description_json);
  const { hash: content_hash } = await createOffer(identity, description, 0);

  await editOffers(db, async (trx) => {
    const previous = await findConnector(trx, 'slug', slug);
    if (replaces === undefined) await assertRoom(context, trx, name, slug);
    else if (previous?.encrypted_settings !== replaces)
      throw new DeskshopError('conflict', `${name} has just been changed or removed. Try again.`);
    const status_changed_at = previous?.problem_json === null ? previous.status_changed_at : now();
    const changed = { encrypted_settings, description_json, problem_json: null, status_changed_at };
    await trx
      .insertInto('connectors')
      .values({ id, name, slug, kind, ...changed })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(changed))
      .execute();

    const last = await trx
      .selectFrom('connector_versions')
      .selectAll()
      .where('slug', '=', slug)
      .executeTakeFirst();
    const isSame = last?.content_hash === content_hash;
    if (!isSame || !previous) {
      const version = { revision: last ? last.revision + Number(!isSame) : 0, content_hash };
      await writeOffer(context, trx, await createOffer(identity, description, version.revision), name);
      await trx
        .insertInto('connector_versions')
        .values({ slug, ...version })
        .onConflict((conflict) => conflict.column('slug').doUpdateSet(version))
        .execute();
    }

    if (hasHeartbeat) {
      const task = { name: 'heartbeat', payload: null, key: '' };
      const scope = { connector_id: id, user_id: null };
      await insertTask(trx, createTaskRow(scope, 'heartbeat', task, now() + FIRST_HEARTBEAT_MS));
    }
    if (!previous) {
      for (const userId of await listInstallers(trx, slug))
        await addSubscriptionTask(trx, { connector_id: id, user_id: userId }, 'added', now());
    } else if (previous.description_json !== description_json) {
      const query = trx.selectFrom('connector_subscriptions').selectAll().where('connector_id', '=', id);
      for (const scope of await query.execute()) await setSchedules(trx, scope, description.schedules, now());
    }
  });
  broker.publish(TASKS_TOPIC, null);
}

async function assertUsable(
  name: string,
  { functions, schedules = [] }: Description,
  json: string,
): Promise<void> {
  const refuse = (problem: string): never => {
    throw new DeskshopError('invalid_reply', `${name} ${problem}.`);
  };
  if (functions.length > MAX_FUNCTIONS)
    refuse(`has ${functions.length} functions. The limit is ${MAX_FUNCTIONS}`);
  if (schedules.length > MAX_SCHEDULES)
    refuse(`has ${schedules.length} schedules. The limit is ${MAX_SCHEDULES}`);
  if (json.length > MAX_DESCRIPTION_LENGTH) refuse('describes itself in over 4 MiB');
  const names = functions.map((each) => each.name);
  const repeated = names.find((each, index) => names.indexOf(each) !== index);
  if (repeated !== undefined) refuse(`has two functions named "${repeated}"`);
  for (const schedule of schedules) {
    if ((await loadCron()).findNext(schedule.cron, Date.now()) === undefined)
      refuse(`has the schedule "${schedule.name}", whose cron pattern "${schedule.cron}" gives no time`);
  }
}

export async function assertRoom(
  { config }: ServerContext,
  db: Database,
  name: string,
  slug: string,
): Promise<void> {
  const all = await db.selectFrom('connectors').select(['name', 'slug']).execute();
  const taken = all.find((other) => other.slug === slug);
  if (taken)
    throw new DeskshopError('conflict', `There is a connector "${taken.name}" already. Choose another name.`);
  if (all.length >= config.limits.connectors)
    throw new DeskshopError(
      'quota_exceeded',
      `The server has ${all.length} connectors. Remove one before adding ${name}.`,
    );
}
