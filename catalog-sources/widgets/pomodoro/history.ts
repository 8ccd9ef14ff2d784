import type { OddWidgetContext } from 'deskshop';
import { getRemainingMs, type Run } from './timer.ts';

type Storage = OddWidgetContext['storage'];

export interface Session {
  id: number;
  startedAt: number;
  /** This is `null` while the session is in progress. */
  endedAt: number | null;
  /** The time spent in focus, not counting pauses. */
  seconds: number;
  completed: boolean;
  task: string;
}

export interface Day {
  /** The local date, as `YYYY-MM-DD`. */
  date: string;
  sessions: Session[];
}

export function toSession(run: Run, now: number): Session {
  const remainingMs = getRemainingMs(run, now);
  return {
    id: run.startedAt,
    startedAt: run.startedAt,
    endedAt: Math.min(run.pausedAt ?? now, run.endsAt),
    seconds: Math.round((run.length - remainingMs) / 1000),
    completed: remainingMs === 0,
    task: run.task,
  };
}

/** Stores a session under the day on which it ended. If two tabs both save it, it is stored once. */
export function saveSession(storage: Storage, session: Session): void {
  const { date, sessions } = readDay(storage, new Date(session.endedAt ?? session.startedAt));
  const others = sessions.filter(({ id }) => id !== session.id);
  storage.set(`day:${date}`, { version: 1, sessions: [...others, session] });
}

/** Returns the last `count` days, ending with today. */
export function readRecentDays(storage: Storage, count: number): Day[] {
  return Array.from({ length: count }, (_, index) => {
    const day = new Date();
    day.setDate(day.getDate() - (count - 1 - index));
    return readDay(storage, day);
  });
}

export function countMinutes({ sessions }: Day): number {
  return Math.round(sessions.reduce((sum, { seconds }) => sum + seconds, 0) / 60);
}

function readDay(storage: Storage, day: Date): Day {
  const date = new Date(day.getTime() - day.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  return { date, sessions: storage.get<Day>(`day:${date}`)?.sessions ?? [] };
}
