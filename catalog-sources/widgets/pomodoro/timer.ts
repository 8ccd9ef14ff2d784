export type Phase = 'focus' | 'short' | 'long';

/** Each phase's length in minutes, and how many rounds come before a long break. */
export type Plan = Record<Phase | 'rounds', number>;

export const DEFAULT_PLAN: Plan = { focus: 25, short: 5, long: 15, rounds: 4 };

/** Holds moments of the wall clock and never counts ticks, so sleep and reload cannot make it drift. */
export interface Timer {
  version: 1;
  phase: Phase;
  /** Rounds finished since the last long break. */
  round: number;
  /** Absent until the phase is started. */
  run?: Run;
}

export interface Run {
  startedAt: number;
  /** Fixed at the start, so that a change of settings does not move a running timer. */
  length: number;
  endsAt: number;
  pausedAt?: number;
  task: string;
}

export const FIRST_TIMER: Timer = { version: 1, phase: 'focus', round: 0 };

export const isRunning = ({ run }: Timer): boolean => run !== undefined && run.pausedAt === undefined;

export const lengthOf = (timer: Timer, plan: Plan): number => timer.run?.length ?? plan[timer.phase] * 60_000;

export function timeLeft({ endsAt, pausedAt, length }: Run, now: number): number {
  return Math.min(length, Math.max(0, endsAt - (pausedAt ?? now)));
}

/** Starts, pauses or resumes. */
export function toggle(timer: Timer, plan: Plan, now: number, task: string): Timer {
  if (!timer.run) {
    const length = lengthOf(timer, plan);
    return { ...timer, run: { startedAt: now, length, endsAt: now + length, task } };
  }
  const { pausedAt, ...run } = timer.run;
  if (pausedAt === undefined) return { ...timer, run: { ...run, pausedAt: now } };
  return { ...timer, run: { ...run, endsAt: now + timeLeft(timer.run, now) } };
}

/** The next phase waits to be started: a night's sleep must not count as rounds of work. */
export function advance({ phase, round }: Timer, plan: Plan): Timer {
  if (phase !== 'focus') return { version: 1, phase: 'focus', round: phase === 'long' ? 0 : round };
  return { version: 1, phase: round + 1 >= plan.rounds ? 'long' : 'short', round: round + 1 };
}
