import { computed, effect, type ReadonlySignal } from '@preact/signals';
import { watchOnce } from '../helpers/watch-once.ts';
import type { Service, ServiceHost } from '../types.ts';
import type { Grouping, UsageContract } from './contract.ts';
import { methods } from './contract.ts';
import { createGoals, type Goals, progressOf, weekStart } from './goals.ts';
import { recordUsage, subjectOf } from './recorder.ts';
import { deleteAllSpans, deleteOldSpans, localDate, readSpans, totalsBy } from './records.ts';
import type { GoalProgress, UsageSpan } from './types.ts';

export interface UsageService extends Service<typeof methods>, Goals {
  /** True while some bundle holds a grant that needs the records. Nothing is recorded otherwise. */
  recording: ReadonlySignal<boolean>;
  /** `days` and `seconds` are of all that is kept. */
  summary(): Promise<{ days: number; seconds: number; today: UsageSpan[] }>;
  progress(): Promise<GoalProgress[]>;
  erase(): Promise<void>;
}

/** Apps and categories come largest first, and hours and dates in order. */
function totals(stints: UsageSpan[], by: Grouping): UsageSpan[] {
  return totalsBy(stints, (stint) => stint[by])
    .map((total) => ({ ...total, seconds: Math.round(total.seconds) }))
    .filter(({ seconds }) => seconds > 0)
    .sort((a, b) => (by === 'hour' || by === 'date' ? (a[by] < b[by] ? -1 : 1) : b.seconds - a.seconds));
}

export default function createUsageService(host: ServiceHost): UsageService {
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
    methods,
    handlers: {
      async totals(_, { by, to = localDate(Date.now()), from = to }) {
        return totals(await read(from, to), by);
      },
      status(caller) {
        if (!caller.has('usage-live')) caller.require('usage');
        const active = host.active.peek();
        return { recording: recording.peek(), current: active ? subjectOf(active) : null };
      },
      watch: watchOnce((caller) =>
        effect(() => {
          const active = host.active.value;
          if (active && caller.has('usage-live'))
            caller.channel<UsageContract>('usage').send('active', subjectOf(active));
        }),
      ),
      goals: progress,
    },
  };
}
