// The rows that sync keeps in the browser's database. `docs/stored-formats.md` describes them.
import { DeskshopError } from '../common/errors.ts';
import { isNewerVersion } from '../common/versions.ts';
import type { User } from '../protocol/accounts.ts';
import type { Change, LosingValue, Push } from '../protocol/sync.ts';
import { NEWER_FORMAT_NOTICE } from '../store/versions.ts';

export const ROW_VERSION = 1;
export const STATE_KEY = 'sync';
export const SYNCED_PREFIX = 'synced/';
export const INBOX_PREFIX = 'inbox/';

export interface SyncState {
  v: number;
  /** The account that the other rows belong to. */
  user: User;
  /** It is `null` until this browser's desktop has joined the account. */
  cursor: string | null;
  revision: number;
  /** A push whose result is unknown. It is repeated unchanged, so that no edit is merged twice. */
  push?: Push;
  /** When that push was made, by this device's clock. */
  pushedAt?: number;
}

/** A record as the server last had it, which is the base of the next push and of a merge. */
export interface SyncedRow {
  v: number;
  revision: number;
  /** Absent if the record is deleted. */
  text?: string;
  /** Texts that gave way in a merge, and have yet to reach the history. */
  losers?: LosingValue[];
  /** What the server had before it was restored from an older backup, until that is pushed again. */
  lost?: { revision: number; text?: string };
}

/** Returns whether the server needs to be told nothing more about a record that has this text. */
export function isSent(text: unknown, synced: SyncedRow | undefined): boolean {
  return text === synced?.text && !synced?.losers && !synced?.lost;
}

/** Of the texts that nobody is told about, only the latest is kept, so that a timer cannot pile them up. */
export function addLoser(losers: LosingValue[] | undefined, loser: LosingValue): LosingValue[] {
  const others = (losers ?? []).filter(({ text, notify }) => text !== loser.text && (notify || loser.notify));
  return [...others, loser];
}

/** A change that is received but not applied: a bundle that must be downloaded, or a newer Deskshop's record. */
export interface InboxRow {
  v: number;
  change: Change;
  /** True if the server has lost what this browser last received of the record. */
  isBaseLost?: boolean;
}

/** Returns a stored row. Throws if a newer Deskshop wrote it. */
export function readRow<Row extends { v: number }>(stored: unknown): Row | undefined {
  const { v } = Object(stored);
  if (isNewerVersion(v, ROW_VERSION)) throw new DeskshopError('newer_format', NEWER_FORMAT_NOTICE.message);
  return v === ROW_VERSION ? (stored as Row) : undefined;
}

/** Returns whether the stored state is still the one that a request was made from. Another tab may have moved on. */
export function isSameState(stored: unknown, { user, cursor, push }: SyncState): boolean {
  const state = readRow<SyncState>(stored);
  return state?.user.id === user.id && state.cursor === cursor && state.push?.id === push?.id;
}
