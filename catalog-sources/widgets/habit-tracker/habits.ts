import type { PortableMount } from 'deskshop';

export interface Habit {
  version: 1;
  id: string;
  name: string;
  /** The hue of the habit's colour, in degrees. */
  hue: number;
  /** The first day that can be ticked, as `YYYY-MM-DD`. */
  since: string;
}

export const DAYS_SHOWN = 7;

const HUES = [150, 250, 45, 310, 10, 195];

/** Returns the local date `count` days ago, as `YYYY-MM-DD`. */
export function getDateDaysAgo(count: number): string {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() - count))
    .toISOString()
    .slice(0, 10);
}

/** Each habit and each tick has its own key, so that two tabs never overwrite each other's changes. */
export function createHabitStore(storage: Parameters<PortableMount>[1]['storage']) {
  // ODD's storage cannot list its keys, so under ODD they are stored in an index.
  const listKeys = () =>
    (storage.keys?.() ?? storage.get<string[]>('keys') ?? []).filter((key) => key.startsWith('habit:'));
  const readAll = () =>
    listKeys()
      .sort()
      .flatMap((key) => storage.get<Habit>(key) ?? [])
      // A habit that a newer widget saved is neither shown nor changed.
      .filter(({ version }) => version <= 1);
  const isDone = ({ id }: Habit, day: string) => storage.get(`done:${id}:${day}`) !== null;

  function save(habit: Habit): boolean {
    const key = `habit:${habit.id}`;
    if (!storage.keys) storage.set('keys', [...new Set([...listKeys(), key])]);
    return (storage.set(key, habit) as unknown) !== false;
  }

  function setDone({ id }: Habit, day: string, done: boolean): void {
    if (done) storage.set(`done:${id}:${day}`, 1);
    else storage.remove(`done:${id}:${day}`);
  }

  /** Returns `false` if storage is full. */
  function add(name: string): boolean {
    const others = readAll();
    const time = Math.max(Date.now(), ...others.map(({ id }) => Number.parseInt(id, 10) + 1));
    const hue = HUES.find((free) => others.every((other) => other.hue !== free)) ?? time % 360;
    return save({
      version: 1,
      id: `${time}-${Math.random().toString(36).slice(2, 6)}`,
      name,
      hue,
      since: getDateDaysAgo(DAYS_SHOWN),
    });
  }

  /** Returns a function that undoes the removal. */
  function remove(habit: Habit): () => void {
    const ticks: string[] = [];
    for (let age = 0; getDateDaysAgo(age) >= habit.since; age++) {
      if (isDone(habit, getDateDaysAgo(age))) ticks.push(getDateDaysAgo(age));
    }
    storage.remove(`habit:${habit.id}`);
    for (const day of ticks) setDone(habit, day, false);
    return () => {
      save(habit);
      for (const day of ticks) setDone(habit, day, true);
    };
  }

  /** Counts the days in a row with a tick. Today does not break a streak until the day is over. */
  function countStreak(habit: Habit): number {
    const start = isDone(habit, getDateDaysAgo(0)) ? 0 : 1;
    let length = 0;
    while (isDone(habit, getDateDaysAgo(start + length))) length++;
    return length;
  }

  /** Returns how many habits were done on each of the last `count` days, oldest first. */
  function getDailyTotals(count: number): { x: string; y: number }[] {
    const habits = readAll();
    return getLastDays(count).map((day) => ({
      x: day,
      y: habits.filter((habit) => isDone(habit, day)).length,
    }));
  }

  return { readAll, add, save, remove, isDone, setDone, countStreak, getDailyTotals };
}

export type HabitStore = ReturnType<typeof createHabitStore>;

export const getLastDays = (count: number): string[] =>
  Array.from({ length: count }, (_, index) => getDateDaysAgo(count - 1 - index));
