import type { Notice } from '../common/errors.ts';
import type { Database } from './database.ts';

/** Every stored record carries this as `v`. */
export const VERSION = 1;

/** Tells the user of standing trouble with storage. */
export type Warn = (notice: Notice) => void;

export const NEWER_FORMAT_NOTICE: Notice = {
  code: 'newer_format',
  message: 'A newer Deskshop saved some of this desktop. That part is left untouched: reload to update.',
};

export const DAMAGED_NOTICE: Notice = {
  code: 'set_aside',
  message: 'Something saved here was damaged, and has been set aside. Everything else is in place.',
};

export function isNewer(record: unknown): boolean {
  return Number((record as { v?: unknown } | null)?.v) > VERSION;
}

/** Whether a record is of this version and passes `check`, which may throw on a shape that it does not expect. */
export function isValidRecord<T>(record: unknown, check: (record: T) => unknown): record is T {
  try {
    return (record as { v: unknown }).v === VERSION && !!check(record as T);
  } catch {
    return false;
  }
}

/** Gives the records that can be read. Newer ones stay where they are, and damaged ones move under `aside/`. */
export function keepValidAndQuarantine<T>(
  records: [string, unknown][],
  check: (record: T, key: string) => unknown,
  database: Database,
  warn: Warn,
): [string, T][] {
  return records.filter((pair): pair is [string, T] => {
    const [key, record] = pair;
    const usable = (value: unknown): boolean => isValidRecord<T>(value, (sound) => check(sound, key));
    if (usable(record)) return true;
    if (isNewer(record)) warn(NEWER_FORMAT_NOTICE);
    else if (record !== undefined) {
      warn(DAMAGED_NOTICE);
      database
        .update([key], ([now]) =>
          usable(now) || isNewer(now)
            ? []
            : [
                [`aside/${key}/${Date.now()}`, now],
                [key, undefined],
              ],
        )
        // If it cannot be moved it stays, and is passed over again next time.
        .catch(() => {});
    }
    return false;
  });
}
