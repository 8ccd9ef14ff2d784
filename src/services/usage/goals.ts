import { computed, type ReadonlySignal } from '@preact/signals';
import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import type { Prefs } from '../../store/types.ts';
import { prefList } from '../helpers/pref-list.ts';
import { localDate } from './records.ts';
import type { Goal, GoalProgress, UsageSpan } from './types.ts';

const goal = z.object({
  id: z.number(),
  scope: z.enum(['app', 'category']),
  subject: z.string().check(z.minLength(1)),
  period: z.enum(['daily', 'weekly']),
  operator: z.enum(['at_least', 'at_most']),
  seconds: z.number().check(z.gt(0)),
});

export interface Goals {
  goals: ReadonlySignal<readonly Goal[]>;
  addGoal(goal: Omit<Goal, 'id'>): void;
  removeGoal(id: number): void;
}

export function createGoals(prefs: Prefs): Goals {
  const { read, write: save } = prefList(prefs, {
    pref: 'usageGoals',
    field: 'goals',
    what: 'goals',
    item: goal,
  });
  const goals = computed(read);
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
export function progressOf(goal: Goal, week: UsageSpan[], today: string): GoalProgress {
  const counted = week.filter(
    ({ date, slug, category }) =>
      (goal.period === 'weekly' || date === today) &&
      (goal.scope === 'app' ? slug : category) === goal.subject,
  );
  const seconds = Math.round(counted.reduce((sum, stint) => sum + stint.seconds, 0));
  const met = goal.operator === 'at_least' ? seconds >= goal.seconds : seconds <= goal.seconds;
  return { goal, seconds, ratio: seconds / goal.seconds, met };
}
