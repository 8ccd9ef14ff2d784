import type { Store } from './storage.ts';
import { getRemainingMs, type Run } from './timer.ts';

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

/** Each session has its own key, named after its start, so one that two tabs or devices save is stored once. */
export function saveSession(store: Store, session: Session): void {
  store.set(`session:${session.id}`, {
    date: toDate(new Date(session.endedAt ?? session.startedAt)),
    session,
  });
}

/** Returns the last `count` days, ending with today. A session counts for the day on which it ended. */
export function readRecentDays(store: Store, count: number): Day[] {
  const saved = [...store.list<{ date: string; session: Session }>('session:').values()];
  return Array.from({ length: count }, (_, index) => {
    const day = new Date();
    day.setDate(day.getDate() - (count - 1 - index));
    const date = toDate(day);
    // Version 1.0.0 kept a day's sessions in one list, which is still read but never written.
    const listed = store.get<Day>(`day:${date}`)?.sessions ?? [];
    const all = [...listed, ...saved.flatMap((item) => (item.date === date ? item.session : []))];
    const sessions = [...new Map(all.map((session) => [session.id, session])).values()];
    return { date, sessions: sessions.sort((a, b) => a.id - b.id) };
  });
}

export function countMinutes({ sessions }: Day): number {
  return Math.round(sessions.reduce((sum, { seconds }) => sum + seconds, 0) / 60);
}

const toDate = (day: Date) =>
  new Date(day.getTime() - day.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
