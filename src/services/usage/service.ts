import { computed, effect, type ReadonlySignal } from '@preact/signals';
import { watchOnce } from '../helpers/watch-once.ts';
import type { Service, ServiceHost } from '../types.ts';
import { type Grouping, methods, type UsageContract } from './contract.ts';
import { createGoals, type Goals, getProgress, getWeekStart } from './goals.ts';
import { recordUsage, toSubject } from './recorder.ts';
import { deleteAllSpans, deleteOldSpans, readSpans, sumBy, toLocalDate } from './records.ts';
import type { GoalProgress, UsageSpan } from './types.ts';

export interface UsageService extends Service<typeof methods>, Goals {
  /** True while some bundle has a permission that needs the records. Nothing is recorded otherwise. */
  recording: ReadonlySignal<boolean>;
  /** `days` and `seconds` cover everything that is stored. */
  summary(): Promise<{ days: number; seconds: number; today: UsageSpan[] }>;
  progress(): Promise<GoalProgress[]>;
  erase(): Promise<void>;
}

/** Apps and categories come largest first, and hours and dates in order. */
function getTotals(spans: UsageSpan[], by: Grouping): UsageSpan[] {
  return sumBy(spans, (span) => span[by])
    .map((total) => ({ ...total, seconds: Math.round(total.seconds) }))
    .filter(({ seconds }) => seconds > 0)
    .sort((a, b) => (by === 'hour' || by === 'date' ? (a[by] < b[by] ? -1 : 1) : b.seconds - a.seconds));
}

export default function createUsageService(host: ServiceHost): UsageService {
  const recording = computed(() =>
    host.runnable.value.some(({ grants }) => grants.includes('usage') || grants.includes('usage-goals')),
  );
  const flush = recordUsage(host, recording);
  const goals = createGoals(host.prefs);
  // If this fails, the next boot tries again.
  deleteOldSpans(host.database).catch(() => undefined);

  async function read(from?: string, to?: string): Promise<UsageSpan[]> {
    await flush();
    return readSpans(host.database, from, to);
  }

  async function progress(): Promise<GoalProgress[]> {
    const today = toLocalDate(Date.now());
    const week = await read(getWeekStart(Date.now()), today);
    return goals.goals.peek().map((goal) => getProgress(goal, week, today));
  }

  return {
    ...goals,
    recording,
    progress,
    async summary() {
      const all = await read();
      const days = getTotals(all, 'date');
      const today = all.filter((span) => span.date === toLocalDate(Date.now()));
      const seconds = days.reduce((sum, day) => sum + day.seconds, 0);
      return { days: days.length, seconds, today: getTotals(today, 'slug') };
    },
    async erase() {
      await flush();
      await deleteAllSpans(host.database);
    },
    methods,
    handlers: {
      async totals(_, { by, to = toLocalDate(Date.now()), from = to }) {
        return getTotals(await read(from, to), by);
      },
      status(caller) {
        if (!caller.has('usage-live')) caller.require('usage');
        const active = host.active.peek();
        return { recording: recording.peek(), current: active ? toSubject(active) : null };
      },
      watch: watchOnce((caller) =>
        effect(() => {
          const active = host.active.value;
          if (active && caller.has('usage-live'))
            caller.channel<UsageContract>('usage').send('active', toSubject(active));
        }),
      ),
      goals: progress,
    },
  };
}
