import { tryOrUndefined } from '../../common/errors.ts';

const MINUTE_MS = 60_000;

interface Cron {
  /** Returns a pattern's next time, or `undefined` if it is invalid or never matches. The default zone is UTC. */
  findNext(pattern: string, now: number, timezone?: string): number | undefined;
  /** Throws an error that says what is wrong with a pattern's syntax. */
  parse(pattern: string): void;
}

export async function loadCron(): Promise<Cron> {
  const { Cron, CronPattern } = await import('croner');
  return {
    findNext(pattern, now, timezone = 'UTC') {
      // A pattern may have seconds, so the rest of this minute is skipped.
      const after = new Date(now - (now % MINUTE_MS) + MINUTE_MS - 1000);
      const options = timezone === 'UTC' ? { utcOffset: 0 } : { timezone };
      return tryOrUndefined(() => new Cron(pattern, options).nextRun(after)?.getTime());
    },
    parse: (pattern) => void new CronPattern(pattern),
  };
}
