import * as z from 'zod/mini';
import { isNewerVersion } from '../../common/versions.ts';
import type { Database, DatabaseWrite } from '../../store/database.ts';
import type { UsageSpan, UsageSubject } from './types.ts';

const VERSION = 1;
const PREFIX = 'usage/';
const RETENTION_DAYS = 400;

const daySchema = z.object({
  version: z.literal(VERSION),
  /** The spans of the day, under the name that is stored. */
  stints: z.array(
    z.object({
      date: z.string(),
      hour: z.number(),
      slug: z.string(),
      name: z.string(),
      category: z.string(),
      seconds: z.number(),
    }),
  ),
});

/** Returns the local date `daysBack` days before `time`. */
export function toLocalDate(time: number, daysBack = 0): string {
  const local = new Date(time);
  const date = Date.UTC(local.getFullYear(), local.getMonth(), local.getDate() - daysBack);
  return new Date(date).toISOString().slice(0, 10);
}

/** Splits a period of time at each full hour. */
export function splitIntoSpans(subject: UsageSubject, start: number, end: number): UsageSpan[] {
  const spans: UsageSpan[] = [];
  for (let from = start; from < end; ) {
    const clock = new Date(from);
    const msIntoHour = (clock.getMinutes() * 60 + clock.getSeconds()) * 1000 + clock.getMilliseconds();
    const to = Math.min(end, from - msIntoHour + 3_600_000);
    spans.push({ ...subject, date: toLocalDate(from), hour: clock.getHours(), seconds: (to - from) / 1000 });
    from = to;
  }
  return spans;
}

/**
 * Returns one span per key. Its seconds are the sum for that key, and its other fields come from the last
 * span.
 */
export function sumBy(spans: UsageSpan[], getKey: (span: UsageSpan) => string | number): UsageSpan[] {
  const totals = new Map<string | number, UsageSpan>();
  for (const span of spans) {
    const key = getKey(span);
    totals.set(key, { ...span, seconds: span.seconds + (totals.get(key)?.seconds ?? 0) });
  }
  return [...totals.values()];
}

/** Adds to the stored spans in one transaction, so that tabs do not overwrite each other's. */
export function addSpans(database: Database, spans: UsageSpan[]): Promise<void> {
  const dates = [...new Set(spans.map(({ date }) => date))];
  return database.update(
    dates.map((date) => PREFIX + date),
    (stored) =>
      dates.flatMap((date, index): DatabaseWrite[] => {
        if (isNewerRecord(stored[index])) return [];
        const all = [
          ...(daySchema.safeParse(stored[index]).data?.stints ?? []),
          ...spans.filter((span) => span.date === date),
        ];
        return [
          [PREFIX + date, { version: VERSION, stints: sumBy(all, ({ slug, hour }) => `${hour} ${slug}`) }],
        ];
      }),
  );
}

/** Oldest first. Both dates are included. */
export async function readSpans(database: Database, from = '', to = '9999'): Promise<UsageSpan[]> {
  const records = await database.list(PREFIX + (from === to ? from : ''));
  return records
    .filter(([key]) => key >= PREFIX + from && key <= PREFIX + to)
    .flatMap(([, record]) => daySchema.safeParse(record).data?.stints ?? []);
}

/** The user asked for this, so records from a newer Deskshop are deleted too. */
export function deleteAllSpans(database: Database): Promise<void> {
  return deleteWhere(database, () => true);
}

/** Returns the writes that remove one bundle's time from every day. */
export async function getUsageDeletions(database: Database, slug: string): Promise<DatabaseWrite[]> {
  return (await database.list(PREFIX)).flatMap(([key, record]): DatabaseWrite[] => {
    const all = daySchema.safeParse(record).data?.stints ?? [];
    const spans = all.filter((span) => span.slug !== slug);
    if (spans.length === all.length) return [];
    return [[key, spans.length > 0 ? { version: VERSION, stints: spans } : undefined]];
  });
}

export function deleteOldSpans(database: Database): Promise<void> {
  const oldest = PREFIX + toLocalDate(Date.now(), RETENTION_DAYS);
  return deleteWhere(database, ([key, record]) => key < oldest && !isNewerRecord(record));
}

async function deleteWhere(
  database: Database,
  shouldDelete: (record: [string, unknown]) => boolean,
): Promise<void> {
  const matching = (await database.list(PREFIX)).filter(shouldDelete);
  if (matching.length > 0) await database.write(matching.map(([key]): DatabaseWrite => [key, undefined]));
}

function isNewerRecord(record: unknown): boolean {
  return isNewerVersion(Object(record).version, VERSION);
}
