import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { Unsubscribe } from '../../sdk/context.ts';
import type {
  FocusSession,
  Goal,
  GoalProgress,
  Todo,
  UsageSpan,
  UsageSubject,
} from '../../services/usage/types.ts';
import type { TheirPermission } from './permissions.ts';

export type ChannelMethod = (...args: unknown[]) => Promise<unknown>;

/** TimeLens's timestamps are in local time, with no zone. */
function timestamp(time: number): string {
  return new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

function firstOfLast(days: unknown): string {
  const count = Number(days ?? 7);
  if (!(count >= 1 && count <= 3650)) throw codedError('invalid_arguments', 'days must be from 1 to 3650');
  const first = new Date();
  return timestamp(first.setDate(first.getDate() - Math.floor(count) + 1)).slice(0, 10);
}

const theirApp = ({ name, slug }: UsageSubject): object => ({ app_name: name, exe_path: slug });

const theirTodo = ({ id, text, done, createdAt }: Todo, index: number): object => ({
  id,
  content: text,
  done,
  created_at: timestamp(createdAt),
  order_index: index,
});

const theirGoal = ({ id, scope, subject, period, operator, seconds }: Goal): object => ({
  id,
  scope_type: scope,
  scope_value: subject,
  period,
  operator,
  target_seconds: seconds,
  enabled: true,
});

/** `context.channel`. The host enforces each permission, and the refusal is put in TimeLens's words. */
export function createChannel({ call, on }: Guest): Record<string, ChannelMethod> {
  const totals = (by: string, from?: unknown, to?: unknown): Promise<UsageSpan[]> =>
    call('usage.totals', { by, from, to });
  const apps: ChannelMethod = async (from, to) =>
    (await totals('slug', from, to)).map((total) => ({ ...theirApp(total), total_seconds: total.seconds }));
  const hours: ChannelMethod = async (date) =>
    (await totals('hour', date, date)).map(({ hour, seconds }) => ({ hour, seconds }));
  const days: ChannelMethod = async (from, to) =>
    (await totals('date', from, to)).map(({ date, seconds }) => ({ date, total_seconds: seconds }));
  const goals = (): Promise<GoalProgress[]> => call('usage.goals');

  const served: Record<TheirPermission, Record<string, ChannelMethod>> = {
    'screen-time:read': {
      getTodayAppTotals: () => apps(),
      getAppTotalsForDate: (date) => apps(date, date),
      getAppTotalsInRange: apps,
      getTodayHourly: () => hours(),
      getHourlyForDate: hours,
      getRecentDailyTotals: (count) => days(firstOfLast(count)),
      getRecentDailyTotalsRange: days,
      getCategoryTotalsInRange: async (from, to) =>
        (await totals('category', from, to)).map(({ category, seconds }) => ({
          category,
          total_seconds: seconds,
        })),
      getAppCategoryMap: async () =>
        Object.fromEntries(
          (await totals('slug', '1970-01-01')).map(({ slug, category }) => [slug, category]),
        ),
      async getMonitorStatus() {
        const { recording, current } = await call<{ recording: boolean; current?: UsageSubject }>(
          'usage.status',
        );
        const { name = '', slug = '' } = current ?? {};
        return { active: recording, current_app: name, current_exe_path: slug, current_title: name };
      },
    },
    'active-window:subscribe': {
      async onActiveWindowChanged(callback): Promise<Unsubscribe> {
        if (typeof callback !== 'function') throw codedError('invalid_arguments', 'a callback is required');
        const stop = on<UsageSubject>('usage', (subject) =>
          callback({ ...theirApp(subject), window_title: subject.name, timestamp: timestamp(Date.now()) }),
        );
        await call('usage.watch');
        return stop;
      },
    },
    'goals:read': {
      getUsageGoals: async () => (await goals()).map(({ goal }) => theirGoal(goal)),
      getGoalProgress: async () =>
        (await goals()).map(({ goal, seconds, ratio, met }) => ({
          goal: theirGoal(goal),
          used_seconds: seconds,
          progress_ratio: ratio,
          is_completed: met,
        })),
    },
    'focus:read': {
      listFocusSessions: async () =>
        (await call<FocusSession[]>('focus.sessions')).reverse().map(({ id, startedAt, endedAt, task }) => ({
          id,
          started_at: timestamp(startedAt),
          ended_at: endedAt === null ? null : timestamp(endedAt),
          trigger_type: 'manual',
          reason: task,
        })),
      getFocusModeActive: async () =>
        (await call<FocusSession[]>('focus.sessions')).some(({ endedAt }) => endedAt === null),
    },
    'todo:read': { getTodos: async () => (await call<Todo[]>('todos.list')).map(theirTodo) },
    'todo:write': {
      addTodo: async (text) => theirTodo(await call<Todo>('todos.add', { text }), 0),
      toggleTodo: async (id) => void (await call('todos.toggle', { id })),
      deleteTodo: async (id) => void (await call('todos.remove', { id })),
    },
    'widgets:read': {
      getWidgetRegistry: async () =>
        (await call<Record<string, string>[]>('page.widgets')).map(({ slug, ...rest }) => ({
          widget_type: slug,
          ...rest,
        })),
    },
  };

  const channel: Record<string, ChannelMethod> = {};
  for (const [permission, methods] of Object.entries(served)) {
    for (const [name, run] of Object.entries(methods)) {
      channel[name] = async (...args) => {
        try {
          return await run(...args);
        } catch (error) {
          if (Object(error).code !== 'permission_denied') throw error;
          throw codedError('permission_denied', `permission denied: ${permission} required for ${name}`);
        }
      };
    }
  }
  for (const name of ['setFocusModeActive', 'setMonitoringActive', 'localApiCall']) {
    channel[name] = () => Promise.reject(codedError('not_available', `${name} is not available in Deskshop`));
  }
  return channel;
}
