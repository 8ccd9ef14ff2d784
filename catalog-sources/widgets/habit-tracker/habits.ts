import type { PortableMount } from 'deskshop';

export interface Habit {
  version: 1;
  id: string;
  name: string;
  /** Its colour, as an angle. */
  hue: number;
  /** The first day that can be ticked, as `YYYY-MM-DD`. */
  since: string;
}

export const DAYS_SHOWN = 7;

const HUES = [150, 250, 45, 310, 10, 195];

/** The local date `count` days ago, as `YYYY-MM-DD`. */
export function daysAgo(count: number): string {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() - count))
    .toISOString()
    .slice(0, 10);
}

/** Each habit, and each tick, has a key of its own, so that two tabs never overwrite each other's. */
export function habitsIn(storage: Parameters<PortableMount>[1]['storage']) {
  // ODD's storage cannot list its keys, so there they are kept in an index.
  const keys = () =>
    (storage.keys?.() ?? storage.get<string[]>('keys') ?? []).filter((key) => key.startsWith('habit:'));
  const all = () =>
    keys()
      .sort()
      .flatMap((key) => storage.get<Habit>(key) ?? []);
  const isDone = ({ id }: Habit, day: string) => storage.get(`done:${id}:${day}`) !== null;

  function save(habit: Habit): boolean {
    const key = `habit:${habit.id}`;
    if (!storage.keys) storage.set('keys', [...new Set([...keys(), key])]);
    return (storage.set(key, habit) as unknown) !== false;
  }

  function setDone({ id }: Habit, day: string, done: boolean): void {
    if (done) storage.set(`done:${id}:${day}`, 1);
    else storage.remove(`done:${id}:${day}`);
  }

  /** Gives `false` if storage is full. */
  function add(name: string): boolean {
    const others = all();
    const time = Math.max(Date.now(), ...others.map(({ id }) => Number.parseInt(id, 10) + 1));
    const hue = HUES.find((free) => others.every((other) => other.hue !== free)) ?? time % 360;
    return save({
      version: 1,
      id: `${time}-${Math.random().toString(36).slice(2, 6)}`,
      name,
      hue,
      since: daysAgo(DAYS_SHOWN),
    });
  }

  /** Returns the undo. */
  function remove(habit: Habit): () => void {
    const ticks: string[] = [];
    for (let age = 0; daysAgo(age) >= habit.since; age++) {
      if (isDone(habit, daysAgo(age))) ticks.push(daysAgo(age));
    }
    storage.remove(`habit:${habit.id}`);
    for (const day of ticks) setDone(habit, day, false);
    return () => {
      save(habit);
      for (const day of ticks) setDone(habit, day, true);
    };
  }

  /** Days in a row. Today does not break a streak until it is over. */
  function streak(habit: Habit): number {
    const start = isDone(habit, daysAgo(0)) ? 0 : 1;
    let length = 0;
    while (isDone(habit, daysAgo(start + length))) length++;
    return length;
  }

  /** How many habits were done on each of the last `count` days, oldest first. */
  function totals(count: number): { x: string; y: number }[] {
    const habits = all();
    return lastDays(count).map((day) => ({ x: day, y: habits.filter((habit) => isDone(habit, day)).length }));
  }

  return { all, add, save, remove, isDone, setDone, streak, totals };
}

export type Habits = ReturnType<typeof habitsIn>;

export const lastDays = (count: number): string[] =>
  Array.from({ length: count }, (_, index) => daysAgo(count - 1 - index));
