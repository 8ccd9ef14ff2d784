import { type Notice, tryOrUndefined } from '../common/errors.ts';
import { isNewerVersion } from '../common/versions.ts';
import type { Database } from './database.ts';
import type { RecordType } from './record-types.ts';

/** Shows the user a persistent notice about a storage problem. */
export type Warn = (notice: Notice) => void;

export const NEWER_FORMAT_NOTICE: Notice = {
  code: 'newer_format',
  message: 'A newer Deskshop saved some of this desktop. That part is left untouched: reload to update.',
};

export const QUARANTINE_PREFIX = 'aside/';
export const DAMAGED_CODE = 'set_aside';

/** What the user loses when each kind of record is quarantined. */
export const DAMAGED_NOTICES = {
  bundle: {
    code: DAMAGED_CODE,
    message: 'An installed bundle was damaged and is no longer listed. Install it again: its data is kept.',
  },
  data: {
    code: DAMAGED_CODE,
    message: 'Some data that a bundle saved was damaged and is missing. Restore a backup to get it back.',
  },
  layout: { code: DAMAGED_CODE, message: 'The layout was damaged, so cards may be missing or out of place.' },
  preference: { code: DAMAGED_CODE, message: 'A preference was damaged and has been reset.' },
} satisfies Record<string, Notice>;

/** Every record carries its type's version as `v`. */
export function isNewer(type: RecordType, record: unknown): boolean {
  return isNewerVersion((record as { v?: unknown } | null)?.v, type.version);
}

/** Returns whether a record has its type's version and passes `check`, which may throw on an unexpected shape. */
export function isValidRecord<T>(
  type: RecordType,
  record: unknown,
  check: (record: T) => unknown,
): record is T {
  return !!tryOrUndefined(() => (record as { v: unknown }).v === type.version && check(record as T));
}

interface ParseOptions<T> {
  type: RecordType;
  /** Returns a falsy value, or throws, if the record is damaged. */
  parse(record: never, key: string): T | false | undefined;
  database: Database;
  warn: Warn;
  damagedNotice: Notice;
}

/**
 * Returns the parsed records. Those of a newer version are left untouched. Damaged ones are quarantined under
 * `aside/`, and reported with `damagedNotice`.
 */
export function parseOrQuarantine<T>(
  records: [key: string, record: unknown][],
  { type, parse, database, warn, damagedNotice }: ParseOptions<T>,
): T[] {
  return records.flatMap(([key, record]) => {
    const tryParse = (value: unknown): T | false | undefined =>
      !isNewer(type, value) && tryOrUndefined(() => parse(value as never, key));
    const parsed = tryParse(record);
    if (parsed) return [parsed];
    if (isNewer(type, record)) warn(NEWER_FORMAT_NOTICE);
    else if (record !== undefined) {
      warn(damagedNotice);
      database
        .update([key], ([current]) =>
          tryParse(current) || isNewer(type, current)
            ? []
            : [
                [`${QUARANTINE_PREFIX}${key}/${Date.now()}`, current],
                [key, undefined],
              ],
        )
        // A record that cannot be moved stays where it is, and is skipped again next time.
        .catch(() => {});
    }
    return [];
  });
}
