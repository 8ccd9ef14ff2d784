import * as z from 'zod/mini';
import type { Database, DatabaseWrite } from '../../store/database.ts';
import type { UsageSpan, UsageSubject } from './types.ts';

const PREFIX = 'usage/';
const DAYS_KEPT = 400;

const day = z.object({
  version: z.literal(1),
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

/** The local date, `daysBack` days before `time`. */
export function localDate(time: number, daysBack = 0): string {
  const local = new Date(time);
  const date = Date.UTC(local.getFullYear(), local.getMonth(), local.getDate() - daysBack);
  return new Date(date).toISOString().slice(0, 10);
}

/** Cuts a span of time at each turn of the hour. */
export function splitIntoSpans(subject: UsageSubject, start: number, end: number): UsageSpan[] {
  const stints: UsageSpan[] = [];
  for (let from = start; from < end; ) {
    const clock = new Date(from);
    const intoHour = (clock.getMinutes() * 60 + clock.getSeconds()) * 1000 + clock.getMilliseconds();
    const to = Math.min(end, from - intoHour + 3_600_000);
    stints.push({ ...subject, date: localDate(from), hour: clock.getHours(), seconds: (to - from) / 1000 });
    from = to;
  }
  return stints;
}

/** One stint for each key, with the seconds of all that share it, and the names of the last. */
export function totalsBy(stints: UsageSpan[], keyOf: (stint: UsageSpan) => string | number): UsageSpan[] {
  const totals = new Map<string | number, UsageSpan>();
  for (const stint of stints) {
    const key = keyOf(stint);
    totals.set(key, { ...stint, seconds: stint.seconds + (totals.get(key)?.seconds ?? 0) });
  }
  return [...totals.values()];
}

/** Adds to what is stored in one transaction, so tabs lose nothing of each other's. */
export function addSpans(database: Database, stints: UsageSpan[]): Promise<void> {
  const dates = [...new Set(stints.map(({ date }) => date))];
  return database.update(
    dates.map((date) => PREFIX + date),
    (stored) =>
      dates.flatMap((date, at): DatabaseWrite[] => {
        if (isFromNewer(stored[at])) return [];
        const all = [
          ...(day.safeParse(stored[at]).data?.stints ?? []),
          ...stints.filter((s) => s.date === date),
        ];
        return [
          [PREFIX + date, { version: 1, stints: totalsBy(all, ({ slug, hour }) => `${hour} ${slug}`) }],
        ];
      }),
  );
}

/** Oldest first. Both dates are included. */
export async function readSpans(database: Database, from = '', to = '9999'): Promise<UsageSpan[]> {
  const records = await database.list(PREFIX + (from === to ? from : ''));
  return records
    .filter(([key]) => key >= PREFIX + from && key <= PREFIX + to)
    .flatMap(([, record]) => day.safeParse(record).data?.stints ?? []);
}

/** The user asked for this, so records from a newer Deskshop go too. */
export function deleteAllSpans(database: Database): Promise<void> {
  return erase(database, () => true);
}

/** The changes that take one bundle's time out of every day. */
export async function deletionsForBundle(database: Database, slug: string): Promise<DatabaseWrite[]> {
  return (await database.list(PREFIX)).flatMap(([key, record]): DatabaseWrite[] => {
    const all = day.safeParse(record).data?.stints ?? [];
    const stints = all.filter((stint) => stint.slug !== slug);
    if (stints.length === all.length) return [];
    return [[key, stints.length > 0 ? { version: 1, stints } : undefined]];
  });
}

export function deleteOldSpans(database: Database): Promise<void> {
  const oldest = PREFIX + localDate(Date.now(), DAYS_KEPT);
  return erase(database, ([key, record]) => key < oldest && !isFromNewer(record));
}

async function erase(database: Database, goes: (record: [string, unknown]) => boolean): Promise<void> {
  const gone = (await database.list(PREFIX)).filter(goes);
  if (gone.length > 0) await database.write(gone.map(([key]): DatabaseWrite => [key, undefined]));
}

function isFromNewer(record: unknown): boolean {
  return Object(record).version > 1;
}
