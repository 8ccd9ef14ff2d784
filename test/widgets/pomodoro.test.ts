// @vitest-environment happy-dom
import { expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/pomodoro/widget.ts';
import { createData, DAY_MS, MINUTE_MS, START_MS, settle, start, startPlain } from './host.ts';

it('counts down, pauses and resumes on the plain ctx', () => {
  const timer = startPlain('pomodoro');
  timer.click('Start');
  vi.advanceTimersByTime(90_000);
  timer.click('Pause');
  expect(vi.getTimerCount()).toBe(0);
  vi.advanceTimersByTime(DAY_MS);
  expect(timer.getText('.time')).toBe('23:30');
  timer.click('Resume');
  vi.advanceTimersByTime(1000);
  expect(timer.getText('.time')).toBe('23:29');
});

it('keeps the correct time across a reload and a sleep', () => {
  const data = createData();
  const first = start('pomodoro', data);
  first.click('Start');
  first.stop();
  vi.setSystemTime(START_MS + 10 * MINUTE_MS);
  const second = start('pomodoro', data);
  expect(second.getText('.time')).toBe('15:00');

  vi.setSystemTime(START_MS + DAY_MS);
  vi.advanceTimersByTime(1000);
  expect([second.getText('h2'), second.getText('.time')]).toEqual(['Break', '05:00']);
  expect(second.fire('call:sessions')).toEqual([
    {
      id: START_MS,
      startedAt: START_MS,
      endedAt: START_MS + 25 * MINUTE_MS,
      seconds: 1500,
      completed: true,
      task: '',
    },
  ]);
  expect(second.getEmitted('history').at(-1).points.slice(-2)).toEqual([
    { x: '2026-06-17', y: 25 },
    { x: '2026-06-18', y: 0 },
  ]);
});

it('follows the settings through a whole cycle, without changing a running timer', () => {
  const timer = start('pomodoro');
  timer.set('settings', { focus: 2, short: 1, long: 3, rounds: 2 });
  const phases = [];
  for (let phase = 0; phase < 5; phase++) {
    phases.push(`${timer.getText('h2')} ${timer.getText('.time')}`);
    timer.fire('command:toggle');
    vi.advanceTimersByTime(3 * MINUTE_MS);
  }
  expect(phases).toEqual(['Focus 02:00', 'Break 01:00', 'Focus 02:00', 'Long break 03:00', 'Focus 02:00']);
  expect(timer.getEmitted('finished')).toHaveLength(3);
  timer.fire('input:toggle');
  timer.set('settings', { short: 9 });
  expect(timer.getText('.time')).toBe('01:00');
});

it('announces and counts a round once with two tabs open', async () => {
  const data = createData();
  const [hidden, shown] = [start('pomodoro', data), start('pomodoro', data)];
  hidden.set('visible', false);
  shown.click('Start');
  await vi.advanceTimersByTimeAsync(26 * MINUTE_MS);
  expect(shown.ctx.notify.mock.calls).toEqual([[{ title: 'Focus is over', body: 'Time for a break.' }]]);
  expect(hidden.ctx.notify).not.toHaveBeenCalled();
  expect(hidden.getText('.total')).toBe('25 min today');
});

it('ends on time while hidden, and falls back to a toast', async () => {
  const timer = start('pomodoro', createData(), { notify: () => Promise.reject(new Error('Denied.')) });
  timer.click('Start');
  timer.set('visible', false);
  await vi.advanceTimersByTimeAsync(25 * MINUTE_MS + 1000);
  expect(timer.ctx.toast).toHaveBeenCalledWith('Focus is over');
});

it('records the time worked in an abandoned round, with its to-do', async () => {
  const timer = start('pomodoro');
  timer.ctx.calls.call.mockResolvedValue([
    { text: 'Old', done: true },
    { text: 'Write', done: false },
  ]);
  timer.fire('event:todo.changed');
  await settle();
  timer.click('Start');
  timer.click('Reset');
  expect(timer.fire('call:sessions')).toEqual([]);

  timer.click('Start');
  vi.advanceTimersByTime(10 * MINUTE_MS);
  expect(timer.fire('call:sessions')).toMatchObject([{ endedAt: null, seconds: 600 }]);
  timer.click('Skip');
  expect(timer.fire('call:sessions')).toMatchObject([{ seconds: 600, completed: false, task: 'Write' }]);
});
