import type { Result } from './check.ts';
import type { Store } from './storage.ts';

export const PERIOD_MS = 30 * 60_000;
export const PERIOD_COUNT = 48;
const DAY_MS = PERIOD_COUNT * PERIOD_MS;
/** Leaves room for two devices that both recorded both states in every period. */
const MAX_CHECKS = 4 * PERIOD_COUNT;
const PREFIX = 'history:';

/** A check is never changed once it is stored, so a merge of two devices' lists keeps those of both. */
export type Check = [time: number, state: 'up' | 'down', durationMs: number | null];

export interface Period {
  start: number;
  /** `none` means that nothing was checked. */
  state: 'up' | 'down' | 'mixed' | 'none';
}

const getPeriodStart = (time: number) => time - (time % PERIOD_MS);

/** Returns the stored checks of the last day, oldest first. */
export function readChecks(store: Store, id: string, now: number): Check[] {
  const checks = store.get<{ checks?: Check[] }>(PREFIX + id)?.checks;
  const end = getPeriodStart(now) + PERIOD_MS;
  // Another device's clock may be ahead. What it stored is kept, and shows once its time has come.
  return (Array.isArray(checks) ? checks : [])
    .filter((check) => Array.isArray(check) && check[0] >= end - DAY_MS && check[0] < end + DAY_MS)
    .sort((a, b) => a[0] - b[0]);
}

/** Stores only the first check of each state in a period, so that frequent checks cause no more writes. */
export function recordResult(store: Store, id: string, result: Result, now: number): void {
  if (result.state === 'unknown' || store.isNewer(PREFIX + id)) return;
  const state = result.state === 'down' ? 'down' : 'up';
  const checks = readChecks(store, id, now);
  if (checks.some((check) => check[1] === state && getPeriodStart(check[0]) === getPeriodStart(now))) return;
  checks.push([now, state, state === 'up' ? (result.durationMs ?? null) : null]);
  store.set(PREFIX + id, { checks: checks.slice(-MAX_CHECKS) });
}

/** A removed service keeps its history for a day, because another device may not have heard of it yet. */
export function removeExpiredHistory(store: Store, now: number): void {
  for (const id of store.list(PREFIX).keys()) {
    if (readChecks(store, id, now).length === 0) store.remove(PREFIX + id);
  }
}

/** Returns the periods of the last day. The last one is the current one. */
export function listPeriods(checks: Check[], now: number): Period[] {
  const states = new Map<number, Period['state']>();
  for (const [time, state] of checks) {
    const start = getPeriodStart(time);
    states.set(start, (states.get(start) ?? state) === state ? state : 'mixed');
  }
  return Array.from({ length: PERIOD_COUNT }, (_, index) => {
    const start = getPeriodStart(now) - (PERIOD_COUNT - 1 - index) * PERIOD_MS;
    return { start, state: states.get(start) ?? 'none' };
  });
}

export function getMedianDuration(checks: Check[]): number | undefined {
  const durations = checks.flatMap(([, , durationMs]) => durationMs ?? []).sort((a, b) => a - b);
  return durations[Math.floor(durations.length / 2)];
}
