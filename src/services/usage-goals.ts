import { computed, type ReadonlySignal } from '@preact/signals';
import * as z from 'zod/mini';
import type { Goal, GoalProgress, Stint } from '../bundle/activity.ts';
import { DeskshopError } from '../bundle/errors.ts';
import type { Prefs } from '../store/records.ts';
import { localDate } from './usage-records.ts';

export type { Goal };

const PREF = 'usageGoals';

const goal = z.object({
  id: z.number(),
  scope: z.enum(['app', 'category']),
  subject: z.string().check(z.minLength(1)),
  period: z.enum(['daily', 'weekly']),
  operator: z.enum(['at_least', 'at_most']),
  seconds: z.number().check(z.gt(0)),
});
const stored = z.object({ version: z.literal(1), goals: z.array(goal) });

export interface Goals {
  goals: ReadonlySignal<readonly Goal[]>;
  addGoal(goal: Omit<Goal, 'id'>): void;
  removeGoal(id: number): void;
}

export function createGoals(prefs: Prefs): Goals {
  const goals = computed(() => stored.safeParse(prefs.get(PREF)).data?.goals ?? []);
  function save(list: Goal[]): void {
    if (Object(prefs.get(PREF)).version > 1) {
      throw new DeskshopError(
        'newer_format',
        'The goals were saved by a newer Deskshop. Update to change them.',
      );
    }
    prefs.set(PREF, { version: 1, goals: list });
  }
  return {
    goals,
    addGoal(fields) {
      const { data } = goal.safeParse({
        ...fields,
        id: Math.max(0, ...goals.peek().map(({ id }) => id)) + 1,
      });
      if (!data)
        throw new DeskshopError('invalid_arguments', 'A goal needs a subject and a time above zero.');
      save([...goals.peek(), data]);
    },
    removeGoal: (id) => save(goals.peek().filter((each) => each.id !== id)),
  };
}

/** The date of this week's Monday. */
export function weekStart(now: number): string {
  return localDate(now, (new Date(now).getDay() + 6) % 7);
}

/** `week` is the stints from Monday to `today`. */
export function progressOf(goal: Goal, week: Stint[], today: string): GoalProgress {
  const counted = week.filter(
    ({ date, slug, category }) =>
      (goal.period === 'weekly' || date === today) &&
      (goal.scope === 'app' ? slug : category) === goal.subject,
  );
  const seconds = Math.round(counted.reduce((sum, stint) => sum + stint.seconds, 0));
  const met = goal.operator === 'at_least' ? seconds >= goal.seconds : seconds <= goal.seconds;
  return { goal, seconds, ratio: seconds / goal.seconds, met };
}
