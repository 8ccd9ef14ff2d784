import type { Database, DatabaseWrite } from './database.ts';
import { findRecordType, getScope, migrateValue, RECORD_TYPES, type RecordType } from './record-types.ts';
import { isNewer } from './versions.ts';

/** How data, cards, pages, preferences and installs are stored. */
export interface Envelope {
  v: number;
  /** When it was written, from `Writer.nextTimestamp`. Of two writes to a key, the one with the higher `at` wins. */
  at: number;
  /** The id of the browser that wrote it. Data from the first release has none. */
  device?: string;
  /** The `at` of the value or deletion that it replaced. */
  base?: number;
  /** The value. Only a tombstone has none. */
  text?: string;
  deleted?: true;
}

/** A change to one record. An `undefined` text deletes it. */
export type RecordWrite = [key: string, at: number, text: string | undefined];

/** The identity and the clock that this tab writes with. */
export interface Writer {
  deviceId: string;
  /** Returns an `at` that is later than any this tab has seen. Its last digits identify the tab. */
  nextTimestamp(): number;
  observe(at: number): void;
}

/** A deleted record's envelope moves under this prefix, so that loading the others never reads it. */
export const TOMBSTONE_PREFIX = 'deleted/';

/** Tombstones are outside a bundle's quota, so the oldest go once a bundle's add up to this size. */
export const MAX_TOMBSTONE_BYTES = 2 ** 20;

/** Returns roughly what a tombstone takes: its key, and its envelope. */
export function getTombstoneSize(key: string): number {
  return key.length + 100;
}

/** Holds the `at` of the latest tombstone, which a tab could not otherwise know to write after. */
export const CLOCK_KEY = 'clock';

export function createWriter(deviceId: string, clockRecord: unknown): Writer {
  const tabNumber = Math.floor(Math.random() * 1000);
  let clock = getTimestamp(clockRecord) ?? 0;
  return {
    deviceId,
    // Each timestamp exceeds the latest one seen, so writes stay in order when the system clock is set back.
    nextTimestamp() {
      clock = Math.max(Date.now(), Math.floor(clock / 1000) + 1) * 1000 + tabNumber;
      return clock;
    },
    observe(at) {
      clock = Math.max(clock, at);
    },
  };
}

export function getTimestamp(record: unknown): number | undefined {
  const { at } = Object(record);
  return Number.isSafeInteger(at) ? at : undefined;
}

/** Returns an envelope's JSON value, in its type's current version. Throws if it is damaged. */
export function readValue(type: RecordType, envelope: Envelope): unknown {
  if (getTimestamp(envelope) === undefined) throw new TypeError('The record has no timestamp.');
  return migrateValue(type, envelope.v, JSON.parse(envelope.text as string));
}

/** Returns the database writes for one change. Only the deletion of an `account` record leaves a tombstone. */
export function toDatabaseWrites(
  device: string,
  [key, at, text]: RecordWrite,
  base?: number,
): DatabaseWrite[] {
  const envelope: Envelope = {
    v: (findRecordType(key) as RecordType).version,
    at,
    device,
    ...(base && { base }),
  };
  const record: DatabaseWrite = [key, text === undefined ? undefined : { ...envelope, text }];
  if (getScope(key) !== 'account') return [record];
  if (text !== undefined) return [record, [TOMBSTONE_PREFIX + key, undefined]];
  return [record, [TOMBSTONE_PREFIX + key, { ...envelope, deleted: true }], createClockWrite(at)];
}

function createClockWrite(at: number): DatabaseWrite {
  return [CLOCK_KEY, { v: RECORD_TYPES.clock.version, at }];
}

/** Returns the keys whose values `resolveWrites` needs. */
export function listKeysToRead(keys: string[]): string[] {
  return keys.flatMap((key) => [key, TOMBSTONE_PREFIX + key]);
}

/**
 * Returns the database writes for changes to distinct keys, given what is stored under `listKeysToRead`. A
 * change is dropped if its key has a later write, a later deletion, or a record from a newer Deskshop.
 */
export function resolveWrites(device: string, writes: RecordWrite[], stored: unknown[]): DatabaseWrite[] {
  return writes.flatMap((write, index) => {
    const [record, tombstone] = [stored[2 * index], stored[2 * index + 1]];
    const base = getTimestamp(record) ?? getTimestamp(tombstone);
    const isSuperseded = Number(base) >= write[1] || isNewer(findRecordType(write[0]) as RecordType, record);
    return isSuperseded ? [] : toDatabaseWrites(device, write, base);
  });
}

/** Returns the database writes for changes that are committed together with something else. */
export async function prepareWrites(
  database: Database,
  device: string,
  writes: RecordWrite[],
): Promise<DatabaseWrite[]> {
  const keys = listKeysToRead(writes.map(([key]) => key));
  return resolveWrites(device, writes, await Promise.all(keys.map((key) => database.get(key))));
}
