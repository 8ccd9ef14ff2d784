import type { Notice } from '../common/errors.ts';
import { isNewerVersion } from '../common/versions.ts';
import type { Database } from './database.ts';

/** Every stored record carries this as `v`. */
export const VERSION = 1;

/** Shows the user a persistent notice about a storage problem. */
export type Warn = (notice: Notice) => void;

export const NEWER_FORMAT_NOTICE: Notice = {
  code: 'newer_format',
  message: 'A newer Deskshop saved some of this desktop. That part is left untouched: reload to update.',
};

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

export function isNewer(record: unknown): boolean {
  return isNewerVersion((record as { v?: unknown } | null)?.v, VERSION);
}

/** Returns whether a record has this version and passes `check`, which may throw on an unexpected shape. */
export function isValidRecord<T>(record: unknown, check: (record: T) => unknown): record is T {
  try {
    return (record as { v: unknown }).v === VERSION && !!check(record as T);
  } catch {
    return false;
  }
}

/**
 * Returns the valid records. Those of a newer version are left untouched. Damaged ones are quarantined under
 * `aside/`, and reported with `damagedNotice`.
 */
export function keepValidAndQuarantine<T>(
  records: [string, unknown][],
  check: (record: T, key: string) => unknown,
  database: Database,
  warn: Warn,
  damagedNotice: Notice,
): [string, T][] {
  return records.filter((pair): pair is [string, T] => {
    const [key, record] = pair;
    const isValid = (value: unknown): boolean => isValidRecord<T>(value, (valid) => check(valid, key));
    if (isValid(record)) return true;
    if (isNewer(record)) warn(NEWER_FORMAT_NOTICE);
    else if (record !== undefined) {
      warn(damagedNotice);
      database
        .update([key], ([current]) =>
          isValid(current) || isNewer(current)
            ? []
            : [
                [`aside/${key}/${Date.now()}`, current],
                [key, undefined],
              ],
        )
        // A record that cannot be moved stays where it is, and is skipped again next time.
        .catch(() => {});
    }
    return false;
  });
}
