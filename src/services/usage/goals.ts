import { computed, type ReadonlySignal } from '@preact/signals';
import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import type { Prefs } from '../../store/types.ts';
import { createItemId, createPrefList } from '../helpers/pref-list.ts';
import { toLocalDate } from './records.ts';
import type { Goal, GoalProgress, UsageSpan } from './types.ts';

const goalSchema = z.object({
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
  const { read, write } = createPrefList(prefs, 'goal:', goalSchema);
  const goals = computed(read);
  return {
    goals,
    addGoal(fields) {
      const { data } = goalSchema.safeParse({ ...fields, id: createItemId() });
      if (!data)
        throw new DeskshopError('invalid_arguments', 'A goal needs a subject and a time above zero.');
      write([...goals.peek(), data]);
    },
    removeGoal: (id) => write(goals.peek().filter((each) => each.id !== id)),
  };
}

/** Returns the date of this week's Monday. */
export function getWeekStart(now: number): string {
  return toLocalDate(now, (new Date(now).getDay() + 6) % 7);
}

/** `week` holds the spans from Monday to `today`. */
export function getProgress(goal: Goal, week: UsageSpan[], today: string): GoalProgress {
  const counted = week.filter(
    ({ date, slug, category }) =>
      (goal.period === 'weekly' || date === today) &&
      (goal.scope === 'app' ? slug : category) === goal.subject,
  );
  const seconds = Math.round(counted.reduce((sum, span) => sum + span.seconds, 0));
  const met = goal.operator === 'at_least' ? seconds >= goal.seconds : seconds <= goal.seconds;
  return { goal, seconds, ratio: seconds / goal.seconds, met };
}
