// @vitest-environment happy-dom
import { expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/habit-tracker/widget.ts';
import { createData, DAY_MS, settle, start, startPlain } from './host.ts';

const getStreak = (tracker) => tracker.find('.streak').getAttribute('aria-label');

it('keeps a streak until a whole day is missed, on the plain ctx', () => {
  const data = createData();
  const tracker = startPlain('habit-tracker', data);
  tracker.enter('New habit', 'Read');
  for (const day of ['Sunday, June 14', 'Tuesday, June 16', 'Wednesday, June 17'])
    tracker.click(`Read, ${day}`);
  expect(getStreak(tracker)).toBe('Streak of 2');
  tracker.click('Read, Monday, June 15');
  vi.advanceTimersByTime(DAY_MS);
  expect(tracker.find('Read, Thursday, June 18').checked).toBe(false);
  expect(getStreak(startPlain('habit-tracker', data))).toBe('Streak of 4');
  vi.advanceTimersByTime(DAY_MS);
  expect(getStreak(tracker)).toBe('Streak of 0');
});

it('renames, deletes with all ticks, and undoes', () => {
  const data = createData();
  const tracker = start('habit-tracker', data);
  tracker.enter('New habit', 'Read');
  tracker.click('Read, Thursday, June 11');
  tracker.click('Edit');
  tracker.type('Habit', '<b>Write</b>');
  tracker.click('.delete');
  expect([...data.values.keys()]).toEqual([]);
  tracker.click('Undo');
  tracker.click('Done');
  expect(tracker.getText('li b')).toBe('<b>Write</b>');
  expect(tracker.find('<b>Write</b>, Thursday, June 11').checked).toBe(true);
});

it('adds up what two tabs tick, and sends it along a new wire', async () => {
  const data = createData();
  const [one, two] = [start('habit-tracker', data), start('habit-tracker', data)];
  one.enter('New habit', 'Read');
  two.enter('New habit', 'Walk');
  one.click('Read, Wednesday, June 17');
  two.click('Walk, Wednesday, June 17');
  await settle();
  expect([one.getTexts('li b'), one.getEmitted('done')]).toEqual([['Read', 'Walk'], ['Read']]);
  one.ctx.ports.emit.mockClear();
  one.fire('wire', 'history');
  expect(one.getEmitted('history')[0].points.slice(-2)).toEqual([
    { x: '2026-06-16', y: 0 },
    { x: '2026-06-17', y: 2 },
  ]);
});

it('starts with a suggested habit', () => {
  const tracker = start('habit-tracker');
  tracker.click('Walk');
  expect(tracker.getTexts('li b')).toEqual(['Walk']);
});
