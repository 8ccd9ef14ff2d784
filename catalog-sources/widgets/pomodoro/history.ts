import type { OddWidgetContext } from 'deskshop';
import { type Run, timeLeft } from './timer.ts';

type Storage = OddWidgetContext['storage'];

export interface Session {
  id: number;
  startedAt: number;
  /** `null` while it is under way. */
  endedAt: number | null;
  /** Time in focus, without the pauses. */
  seconds: number;
  completed: boolean;
  task: string;
}

export interface Day {
  /** The local date, as `YYYY-MM-DD`. */
  date: string;
  sessions: Session[];
}

export function sessionOf(run: Run, now: number): Session {
  const left = timeLeft(run, now);
  return {
    id: run.startedAt,
    startedAt: run.startedAt,
    endedAt: Math.min(run.pausedAt ?? now, run.endsAt),
    seconds: Math.round((run.length - left) / 1000),
    completed: left === 0,
    task: run.task,
  };
}

/** Files a session under the day that it ended. Two tabs that both see it end file it once. */
export function record(storage: Storage, session: Session): void {
  const { date, sessions } = readDay(storage, new Date(session.endedAt ?? session.startedAt));
  const others = sessions.filter(({ id }) => id !== session.id);
  storage.set(`day:${date}`, { version: 1, sessions: [...others, session] });
}

/** The last `count` days, ending with today. */
export function recentDays(storage: Storage, count: number): Day[] {
  return Array.from({ length: count }, (_, index) => {
    const day = new Date();
    day.setDate(day.getDate() - (count - 1 - index));
    return readDay(storage, day);
  });
}

export function minutesIn({ sessions }: Day): number {
  return Math.round(sessions.reduce((sum, { seconds }) => sum + seconds, 0) / 60);
}

function readDay(storage: Storage, day: Date): Day {
  const date = new Date(day.getTime() - day.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  return { date, sessions: storage.get<Day>(`day:${date}`)?.sessions ?? [] };
}
