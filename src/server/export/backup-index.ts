import { LIMITS } from '../../bundle/limits.ts';
import { tryOrUndefined } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import { BACKUP_FORMAT, BACKUP_VERSION } from '../../protocol/backup.ts';
import { isSecretKey, splitKey } from '../../protocol/data-keys.ts';
import {
  CARD_VERSION,
  isCardRecord,
  isPageRecord,
  PAGE_VERSION,
  PREF_VERSION,
} from '../../protocol/layout-records.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import type { ExportedBundle } from './bundles.ts';
import { readAllRecords, type StoredRecord } from './records.ts';

/** A record as an item of the index, or why Restore would refuse a backup that held it. */
type Sorted = { record: StoredRecord } & ({ item: unknown[] } | { item?: undefined; reason: string });

const LAYOUT_TYPES: Record<string, { version: number; isValid(value: never): boolean }> = {
  card: { version: CARD_VERSION, isValid: isCardRecord },
  page: { version: PAGE_VERSION, isValid: isPageRecord },
  pref: { version: PREF_VERSION, isValid: () => true },
};

const UNREADABLE_REASON = 'This version of Deskshop cannot read it.';
const QUOTA_REASON = "It would take its bundle's data past the 10 MiB that a desktop holds.";

/** Writes `backup.json` piece by piece. `onLeftOut` is called for each record that it cannot hold. */
export async function* writeIndex(
  { db, now }: ServerContext,
  streamId: string,
  bundles: ExportedBundle[],
  onLeftOut: () => void,
): AsyncGenerator<string> {
  const catalogs = new Map(bundles.flatMap(({ addedCatalog: added }) => (added ? [[added.url, added]] : [])));
  const head = {
    format: BACKUP_FORMAT,
    version: BACKUP_VERSION,
    createdAt: new Date(now()).toISOString(),
    bundles: bundles.map(({ slug, catalog }) => ({ slug, catalog })),
    catalogs: [...catalogs.values()],
  };
  yield JSON.stringify(head).slice(0, -1);
  const lists = { records: sortLayout(db, streamId), data: sortData(db, streamId) };
  for (const [name, list] of Object.entries(lists)) {
    yield `,\n"${name}":[`;
    let separator = '\n';
    for await (const { item } of list) {
      if (!item) {
        onLeftOut();
        continue;
      }
      yield separator + JSON.stringify(item);
      separator = ',\n';
    }
    yield '\n]';
  }
  yield '}\n';
}

/** Lists the records that the index cannot hold, each with the reason. */
export async function* listLeftOut(db: Database, streamId: string): AsyncGenerator<object> {
  for (const list of [sortLayout(db, streamId), sortData(db, streamId)]) {
    for await (const sorted of list) {
      const { key, version, text } = sorted.record;
      if (!sorted.item) yield { key, reason: sorted.reason, version, text };
    }
  }
}

/** The server stores whatever a client sends, and one invalid record would make Restore refuse them all. */
async function* sortLayout(db: Database, streamId: string): AsyncGenerator<Sorted> {
  for await (const record of readAllRecords(db, streamId, 'layout')) {
    const { key, version, text } = record;
    const type = LAYOUT_TYPES[key.slice(0, key.indexOf('/'))];
    const value = tryParseJson(text);
    const isValid =
      value !== undefined &&
      version === type?.version &&
      tryOrUndefined(() => type.isValid(value as never) && isShallow(value));
    yield isValid ? { record, item: [key, version, value] } : { record, reason: UNREADABLE_REASON };
  }
}

/** Restore checks values by recursion, which one that nests thousands deep would overflow. */
function isShallow(value: unknown, depthLeft = 100): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return depthLeft > 0 && Object.values(value).every((child) => isShallow(child, depthLeft - 1));
}

/** Devices that were offline can together save more for a bundle than one desktop allows. */
async function* sortData(db: Database, streamId: string): AsyncGenerator<Sorted> {
  const lengths = new Map<string, number>();
  for await (const record of readAllRecords(db, streamId, 'data')) {
    if (isSecretKey(record.key)) continue;
    const parts = tryOrUndefined(() => splitKey(record.key));
    const length = (lengths.get(parts?.[0] ?? '') ?? 0) + record.length;
    if (!parts) yield { record, reason: UNREADABLE_REASON };
    else if (length > LIMITS.dataLength) yield { record, reason: QUOTA_REASON };
    else {
      lengths.set(parts[0], length);
      yield { record, item: [...parts, record.text] };
    }
  }
}
