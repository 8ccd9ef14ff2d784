export type Phase = 'focus' | 'short' | 'long';

/** Each phase's length in minutes, and how many rounds come before a long break. */
export type Plan = Record<Phase | 'rounds', number>;

export const DEFAULT_PLAN: Plan = { focus: 25, short: 5, long: 15, rounds: 4 };

/** The timer stores wall-clock times instead of counting ticks, so sleep and reload cannot make it drift. */
export interface Timer {
  version: 1;
  phase: Phase;
  /** Rounds finished since the last long break. */
  round: number;
  /** This is absent until the phase is started. */
  run?: Run;
}

export interface Run {
  startedAt: number;
  /** The length in milliseconds is fixed at the start, so that new settings do not affect a running timer. */
  length: number;
  endsAt: number;
  pausedAt?: number;
  task: string;
}

export const INITIAL_TIMER: Timer = { version: 1, phase: 'focus', round: 0 };

export const isRunning = ({ run }: Timer): boolean => run !== undefined && run.pausedAt === undefined;

export const getPhaseLength = (timer: Timer, plan: Plan): number =>
  timer.run?.length ?? plan[timer.phase] * 60_000;

export function getRemainingMs({ endsAt, pausedAt, length }: Run, now: number): number {
  return Math.min(length, Math.max(0, endsAt - (pausedAt ?? now)));
}

/** Starts, pauses or resumes the timer. */
export function toggle(timer: Timer, plan: Plan, now: number, task: string): Timer {
  if (!timer.run) {
    const length = getPhaseLength(timer, plan);
    return { ...timer, run: { startedAt: now, length, endsAt: now + length, task } };
  }
  const { pausedAt, ...run } = timer.run;
  if (pausedAt === undefined) return { ...timer, run: { ...run, pausedAt: now } };
  return { ...timer, run: { ...run, endsAt: now + getRemainingMs(timer.run, now) } };
}

/** The next phase does not start automatically, so that time away does not count as rounds of work. */
export function advance({ phase, round }: Timer, plan: Plan): Timer {
  if (phase !== 'focus') return { version: 1, phase: 'focus', round: phase === 'long' ? 0 : round };
  return { version: 1, phase: round + 1 >= plan.rounds ? 'long' : 'short', round: round + 1 };
}
