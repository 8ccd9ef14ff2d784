import { findDataOwner } from '../installer/handover.ts';
import { runMaintenance } from '../installer/maintenance.ts';
import { getCardId, splitKey, WIRES_SPACE } from '../protocol/data-keys.ts';
import type { Change } from '../protocol/sync.ts';
import type { DatabaseWrite } from '../store/database.ts';
import { prepareWrites, type RecordWrite } from '../store/envelope.ts';
import { isSameOwner } from '../store/owners.ts';
import { getScope } from '../store/record-types.ts';
import type { Store } from '../store/store.ts';
import type { InstalledRecord } from '../store/types.ts';
import type { SyncContext } from './context.ts';
import { areDefaults } from './default-values.ts';
import { applyInbox } from './inbox.ts';
import { describeReplacement, REPLACEMENT_NOTICE_MS, readInstall } from './install.ts';
import { planJoin, type Texts } from './join-cards.ts';
import { INSTALL_PREFIX, isDataKey, isInstallKey, readRemoteText } from './local-records.ts';
import { ROW_VERSION, SYNCED_PREFIX, type SyncedRow } from './rows.ts';

/**
 * Makes this browser's desktop part of an account, whose records are `changes`. No widget runs until `apply`
 * has stored them and their bundles are installed, so none saves its defaults over real data.
 */
export async function join(
  context: SyncContext,
  changes: Change[],
  apply: () => Promise<boolean>,
): Promise<boolean> {
  // Bundles travel by their hash, which those of the first release do not have yet.
  await runMaintenance(context.store);
  const remote = new Map<string, string>();
  for (const change of changes) {
    const text = readRemoteText(change);
    if (typeof text === 'string') remote.set(change.key, text);
    else remote.delete(change.key);
  }
  if (remote.size === 0) return apply();
  return context.whileStopped('*', async () => {
    await prepareLocalRecords(context, remote);
    const isApplied = await apply();
    await applyInbox(context, true);
    return isApplied;
  });
}

async function readLocalTexts({ data, layout, database, journal }: Store): Promise<Texts> {
  await journal.flush();
  const texts = new Map<string, string>();
  for (const [path, text] of await data.readLatest('data/')) if (text !== undefined) texts.set(path, text);
  for (const [id, card] of layout.read()) texts.set(`card/${id}`, JSON.stringify(card));
  // A desktop with no stored page lists one all the same.
  if ((await database.list('page/')).length > 0)
    for (const [id, page] of layout.pages.read()) texts.set(`page/${id}`, JSON.stringify(page));
  return texts;
}

async function prepareLocalRecords(context: SyncContext, remote: Texts): Promise<void> {
  const { store } = context;
  const { database, writer, layout } = store;
  const local = await readLocalTexts(store);
  const dataPaths = [...local.keys()].filter(isDataKey);
  const cards = new Map(layout.read());
  const foreign = await findForeignSlugs(
    context,
    remote,
    new Set(dataPaths.map((path) => splitKey(path)[0])),
  );
  const foreignPaths = dataPaths.filter((path) => foreign.has(splitKey(path)[0]));

  const changes = planJoin({
    local,
    remote,
    cardsWithDefaults: await findCardsWithDefaults(store, local),
    foreignWidgetIds: new Set(foreignPaths.flatMap((path) => cards.get(getCardId(path))?.widgetId ?? [])),
  });
  // Pausing a card keeps its data from the account's code. Data outside a card goes to the history instead.
  const sharedPaths = foreignPaths.filter(
    (path) =>
      !cards.has(getCardId(path)) && splitKey(path)[1] !== WIRES_SPACE && getScope(path) === 'account',
  );
  const loserRows = sharedPaths.map((path): DatabaseWrite => {
    changes.set(path, undefined);
    const losers = [{ text: local.get(path) as string, isRemote: false, notify: true }];
    return [SYNCED_PREFIX + path, { v: ROW_VERSION, revision: 0, losers } satisfies SyncedRow];
  });

  const at = writer.nextTimestamp();
  const writes = [...changes].map(([key, text]): RecordWrite => [key, at, text]);
  await database.write([...(await prepareWrites(database, writer.deviceId, writes)), ...loserRows]);
  store.data.publishRemote(writes.filter(([key]) => isDataKey(key)).map((write) => [write, true]));
  store.records.publish(writes.filter(([key]) => !isDataKey(key)));
  layout.syncEnabledList();
  for (const name of foreign.values())
    context.toast(describeReplacement(name), { duration: REPLACEMENT_NOTICE_MS });
}

/** Returns the names of the bundles whose data here was saved by different code than the account has, by slug. */
async function findForeignSlugs(
  context: SyncContext,
  remote: Texts,
  slugs: Set<string>,
): Promise<Map<string, string>> {
  const foreign = new Map<string, string>();
  for (const [key, text] of remote) {
    const slug = key.slice(INSTALL_PREFIX.length);
    const owner = isInstallKey(key) && slugs.has(slug) && (await findDataOwner(context.store, slug));
    if (!owner) continue;
    const theirs = readInstall(context, JSON.parse(text));
    if (owner.hash !== theirs.hash && !isSameOwner(owner, theirs as InstalledRecord))
      foreign.set(slug, owner.name);
  }
  return foreign;
}

async function findCardsWithDefaults({ database }: Store, local: Texts): Promise<Set<string>> {
  const valuesByCard = new Map<string, [string, string][]>();
  for (const [path, text] of local) {
    if (!isDataKey(path)) continue;
    const values = valuesByCard.get(getCardId(path)) ?? [];
    values.push([splitKey(path)[2], text]);
    valuesByCard.set(getCardId(path), values);
  }
  const cardIds = new Set<string>();
  for (const [cardId, values] of valuesByCard)
    if (await areDefaults(database, cardId, values)) cardIds.add(cardId);
  return cardIds;
}
