import { computed, effect, type ReadonlySignal } from '@preact/signals';
import * as z from 'zod/mini';
import { noArguments } from '../helpers/arguments.ts';
import { watchOnce } from '../helpers/watch-once.ts';
import { method, type Service, type ServiceHost } from '../types.ts';
import { createGoals, type Goals, progressOf, weekStart } from './goals.ts';
import { recordUsage, subjectOf } from './recorder.ts';
import { deleteAllSpans, deleteOldSpans, localDate, readSpans, totalsBy } from './records.ts';
import type { GoalProgress, UsageSpan } from './types.ts';

export interface UsageService extends Service, Goals {
  /** True while some bundle holds a grant that needs the records. Nothing is recorded otherwise. */
  recording: ReadonlySignal<boolean>;
  /** `days` and `seconds` are of all that is kept. */
  summary(): Promise<{ days: number; seconds: number; today: UsageSpan[] }>;
  progress(): Promise<GoalProgress[]>;
  erase(): Promise<void>;
}

const GROUPINGS = ['slug', 'category', 'hour', 'date'] as const;
const date = z.optional(z.string().check(z.regex(/^\d{4}-\d\d-\d\d$/, 'must be a date such as 2025-03-31')));

/** Apps and categories come largest first, and hours and dates in order. */
function totals(stints: UsageSpan[], by: (typeof GROUPINGS)[number]): UsageSpan[] {
  return totalsBy(stints, (stint) => stint[by])
    .map((total) => ({ ...total, seconds: Math.round(total.seconds) }))
    .filter(({ seconds }) => seconds > 0)
    .sort((a, b) => (by === 'hour' || by === 'date' ? (a[by] < b[by] ? -1 : 1) : b.seconds - a.seconds));
}

/** Time spent in this desktop's own apps and widgets, and the user's goals for it. */
export default function createUsage(host: ServiceHost): UsageService {
  const recording = computed(() =>
    host.runnable.value.some(({ grants }) => grants.includes('usage') || grants.includes('usage-goals')),
  );
  const settle = recordUsage(host, recording);
  const goals = createGoals(host.prefs);
  // If this fails, the next boot tries again.
  deleteOldSpans(host.database).catch(() => undefined);

  async function read(from?: string, to?: string): Promise<UsageSpan[]> {
    await settle();
    return readSpans(host.database, from, to);
  }

  async function progress(): Promise<GoalProgress[]> {
    const today = localDate(Date.now());
    const week = await read(weekStart(Date.now()), today);
    return goals.goals.peek().map((goal) => progressOf(goal, week, today));
  }

  return {
    ...goals,
    recording,
    progress,
    async summary() {
      const all = await read();
      const days = totals(all, 'date');
      const today = all.filter((stint) => stint.date === localDate(Date.now()));
      const seconds = days.reduce((sum, day) => sum + day.seconds, 0);
      return { days: days.length, seconds, today: totals(today, 'slug') };
    },
    async erase() {
      await settle();
      await deleteAllSpans(host.database);
    },
    methods: {
      totals: method({
        args: z.object({ by: z.enum(GROUPINGS), from: date, to: date }),
        permission: 'usage',
        async run(_, { by, to = localDate(Date.now()), from = to }) {
          return totals(await read(from, to), by);
        },
      }),
      status: method({
        args: noArguments,
        run(caller) {
          if (!caller.has('usage-live')) caller.require('usage');
          const active = host.active.peek();
          return { recording: recording.peek(), current: active ? subjectOf(active) : null };
        },
      }),
      watch: method({
        args: noArguments,
        permission: 'usage-live',
        run: watchOnce((caller) =>
          effect(() => {
            const active = host.active.value;
            if (active && caller.has('usage-live')) caller.send('usage', subjectOf(active));
          }),
        ),
      }),
      goals: method({ args: noArguments, permission: 'usage-goals', run: progress }),
    },
  };
}
