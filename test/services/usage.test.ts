// @vitest-environment happy-dom
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createChannel } from '../../src/formats/timelens/guest-channel.ts';
import { deleteOldSpans } from '../../src/services/usage/records.ts';
import createUsage from '../../src/services/usage/service.ts';
import { createManifest, openTab } from './rig.ts';

const ALL = ['usage', 'usage-live', 'usage-goals', 'todos', 'todos-write', 'focus', 'installed'];

beforeEach(() => {
  // A Tuesday, two minutes before midnight.
  vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'], now: new Date(2025, 2, 4, 23, 58) });
  vi.spyOn(document, 'hasFocus').mockReturnValue(true);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

async function desktop(permissions = ALL) {
  const tab = await openTab([
    createManifest('lens', { permissions }),
    createManifest('note', { name: 'Note', category: 'Writing' }),
    createManifest('todo', { exposes: { list: '1', add: '1', toggle: '1', remove: '1' } }),
    createManifest('pomodoro', { exposes: { sessions: '1' } }),
  ]);
  const usage = tab.host.getService(createUsage);
  const [lens, note] = [await tab.start('lens'), await tab.start('note')];
  const channel = createChannel(lens.guest);
  function spend(frame, seconds) {
    tab.host.active.value = frame?.caller;
    vi.advanceTimersByTime(seconds * 1000);
    tab.host.active.value = undefined;
  }
  return { ...tab, usage, lens, note, channel, spend };
}

test('time goes to the widget in use, and is split at the hour and at midnight', async () => {
  const { channel, note, lens, spend } = await desktop();
  spend(note, 180);
  spend(undefined, 600);
  spend(lens, 90);
  expect(await channel.getTodayAppTotals()).toEqual([
    { app_name: 'lens', exe_path: 'lens', total_seconds: 90 },
    { app_name: 'Note', exe_path: 'note', total_seconds: 60 },
  ]);
  expect((await channel.getAppTotalsInRange('2025-03-04', '2025-03-05'))[0].total_seconds).toBe(180);
  expect((await channel.getAppTotalsForDate('2025-03-04'))[0].total_seconds).toBe(120);
  expect(await channel.getHourlyForDate('2025-03-04')).toEqual([{ hour: 23, seconds: 120 }]);
  expect(await channel.getTodayHourly()).toEqual([{ hour: 0, seconds: 150 }]);
  const days = [
    { date: '2025-03-04', total_seconds: 120 },
    { date: '2025-03-05', total_seconds: 150 },
  ];
  expect(await channel.getRecentDailyTotalsRange('2025-03-01', '2025-03-09')).toEqual(days);
  expect([await channel.getRecentDailyTotals(2), await channel.getRecentDailyTotals(1)]).toEqual([
    days,
    [days[1]],
  ]);
  expect(await channel.getCategoryTotalsInRange('2025-03-04', '2025-03-05')).toEqual([
    { category: 'Writing', total_seconds: 180 },
    { category: 'Widgets', total_seconds: 90 },
  ]);
  expect(await channel.getAppCategoryMap()).toEqual({ note: 'Writing', lens: 'Widgets' });
  await expect(channel.getHourlyForDate('today')).rejects.toThrow('must be a date');
});

test('nothing is recorded without a permission, and all can be erased', async () => {
  const { host, usage, note, spend } = await desktop(['usage-live']);
  spend(note, 30);
  expect(await host.database.list('usage/')).toEqual([]);
  host.runnable.value = host.runnable.value.map((record) => ({ ...record, grants: ['usage'] }));
  spend(note, 20);
  expect(await usage.summary()).toMatchObject({ days: 1, seconds: 20, today: [{ slug: 'note' }] });
  await usage.erase();
  expect(await host.database.list('usage/')).toEqual([]);
});

test('sleep, and time in another window, do not count', async () => {
  const { host, usage, note } = await desktop();
  host.active.value = note.caller;
  vi.advanceTimersByTime(10_000);
  vi.setSystemTime(Date.now() + 3_600_000);
  document.hasFocus.mockReturnValue(false);
  vi.advanceTimersByTime(60_000);
  expect((await usage.summary()).seconds).toBe(10);
});

test('a record of a newer version is left as it is', async () => {
  const { host, usage, note, spend } = await desktop();
  await host.database.write([['usage/2025-03-04', { version: 2 }]]);
  spend(note, 10);
  expect([(await usage.summary()).seconds, await host.database.get('usage/2025-03-04')]).toEqual([
    0,
    { version: 2 },
  ]);
});

test('the active widget is reported until the listener unsubscribes', async () => {
  const { host, channel, note, lens } = await desktop();
  const received = [];
  const stop = await channel.onActiveWindowChanged((info) => received.push(info));
  host.active.value = note.caller;
  expect(await channel.getMonitorStatus()).toEqual({
    active: true,
    current_app: 'Note',
    current_exe_path: 'note',
    current_title: 'Note',
  });
  stop();
  host.active.value = lens.caller;
  expect(received).toEqual([
    { app_name: 'Note', exe_path: 'note', window_title: 'Note', timestamp: '2025-03-04T23:58:00' },
  ]);
});

test('goals are the user’s, and are measured by the day or the week', async () => {
  const { usage, channel, note, spend } = await desktop();
  expect(await channel.getUsageGoals()).toEqual([]);
  usage.addGoal({ scope: 'app', subject: 'note', period: 'daily', operator: 'at_least', seconds: 120 });
  usage.addGoal({
    scope: 'category',
    subject: 'Writing',
    period: 'weekly',
    operator: 'at_most',
    seconds: 360,
  });
  expect(() => usage.addGoal({ scope: 'app', subject: '', seconds: 0 })).toThrow('above zero');
  spend(note, 180);
  const [first, second] = await channel.getUsageGoals();
  expect(await channel.getGoalProgress()).toMatchObject([
    {
      goal: { id: first.id, scope_value: 'note', target_seconds: 120 },
      used_seconds: 60,
      progress_ratio: 0.5,
      is_completed: false,
    },
    { goal: { id: second.id, scope_type: 'category' }, used_seconds: 180, is_completed: true },
  ]);
  usage.removeGoal(first.id);
  expect(await channel.getUsageGoals()).toMatchObject([{ id: second.id, period: 'weekly', enabled: true }]);
});

test('to-dos are stored by the service until the To-do widget is on the desktop', async () => {
  const { channel, start } = await desktop();
  const { id } = await channel.addTodo(' Water the fern ');
  await channel.toggleTodo(id);
  const todo = await start('todo');
  const items = [];
  todo.calls.expose('list', () => items);
  todo.calls.expose(
    'add',
    ({ text }) => items[items.push({ id: 1, text, done: false, createdAt: Date.now() }) - 1],
  );
  todo.calls.expose('remove', () => items.pop());
  await channel.addTodo('Post the letter');
  expect(await channel.getTodos()).toEqual([
    { id: 1, content: 'Post the letter', done: false, created_at: '2025-03-04T23:58:00', order_index: 0 },
    { id, content: 'Water the fern', done: true, created_at: '2025-03-04T23:58:00', order_index: 1 },
  ]);
  await channel.deleteTodo(1);
  await channel.deleteTodo(id);
  expect(await channel.getTodos()).toEqual([]);
  await expect(channel.addTodo(' ')).rejects.toThrow('must not be empty');
});

test("someone else's shared To-do card does not get the user's to-dos", async () => {
  const { channel, start, host } = await desktop();
  const add = vi.fn();
  (await start('todo')).calls.expose('add', add);
  host.prefs.set('shared:odd/todo', { slug: 'todo', role: 'edit' });
  await channel.addTodo('Buy a present');
  expect(add).not.toHaveBeenCalled();
  expect(await channel.getTodos()).toMatchObject([{ content: 'Buy a present' }]);
});

test('focus sessions are those that the timer ran', async () => {
  const { channel, start } = await desktop();
  expect(await channel.listFocusSessions()).toEqual([]);
  let answer = [{ id: 1, startedAt: Date.now(), endedAt: null, task: 'Draft' }];
  (await start('pomodoro')).calls.expose('sessions', () => answer);
  expect([await channel.listFocusSessions(), await channel.getFocusModeActive()]).toEqual([
    [{ id: 1, started_at: '2025-03-04T23:58:00', ended_at: null, trigger_type: 'manual', reason: 'Draft' }],
    true,
  ]);
  answer = 'nonsense';
  await expect(channel.listFocusSessions()).rejects.toThrow('cannot be read');
});

test('without permissions, every call is denied with TimeLens’s message', async () => {
  const { channel } = await desktop([]);
  await expect(channel.getTodos()).rejects.toThrow('permission denied: todo:read required for getTodos');
  for (const [name, call] of Object.entries(channel)) {
    const argument = name.startsWith('on') ? () => {} : undefined;
    await expect(call(argument)).rejects.toThrow(/^permission denied|is not available/);
  }
});

test('old days are deleted, but not those that a newer version wrote', async () => {
  const { database } = (await desktop()).host;
  const days = { '2020-01-01': 1, '2020-01-02': 2, '2025-03-01': 1 };
  await database.write(
    Object.entries(days).map(([date, version]) => [`usage/${date}`, { version, stints: [] }]),
  );
  await deleteOldSpans(database);
  expect((await database.list('usage/')).map(([key]) => key)).toEqual([
    'usage/2020-01-02',
    'usage/2025-03-01',
  ]);
});
