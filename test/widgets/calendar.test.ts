// @vitest-environment happy-dom
import { expect, it, vi } from 'vitest';
import { addMonths, regionalWeekStart, weeksOf } from '../../catalog-sources/widgets/calendar/dates.ts';
import '../../catalog-sources/widgets/calendar/widget.ts';
import { DAY, newData, settle, start, startPlain } from './host.ts';

const chosen = (calendar) => calendar.find('[aria-selected=true]').dataset.day;

it('lays months out in whole weeks that start where the region has them', () => {
  expect(['en-US', 'de-DE', 'ar-EG'].map(regionalWeekStart)).toEqual([7, 1, 6]);
  expect(weeksOf('2026-02-10', 7).map(([first]) => first)).toEqual([
    '2026-02-01',
    '2026-02-08',
    '2026-02-15',
    '2026-02-22',
  ]);
  expect(
    weeksOf('2026-03-31', 1)
      .map(([first]) => first)
      .join(),
  ).toMatch(/^2026-02-23,.*,2026-03-30$/);
  expect([addMonths('2028-01-31', 1), addMonths('2026-01-15', -1)]).toEqual(['2028-02-29', '2025-12-15']);
});

it('is walked by keyboard', () => {
  const calendar = start('calendar');
  calendar.set('settings', { weekStart: 1 });
  calendar.find('[aria-selected=true]').focus();
  for (const key of ['ArrowRight', 'ArrowDown', 'PageDown', 'Home', 'End']) calendar.press('table', key);
  expect(calendar.sent('date')).toEqual([
    '2026-06-18',
    '2026-06-25',
    '2026-07-25',
    '2026-07-20',
    '2026-07-26',
  ]);
  expect([calendar.text('.title'), document.activeElement.dataset.day]).toEqual(['July 2026', '2026-07-26']);
  calendar.fire('command:today');
  expect(chosen(calendar)).toBe('2026-06-17');
});

it('keeps a note a day, and shows the next one', async () => {
  const data = newData();
  const other = start('calendar', data);
  const calendar = startPlain('calendar', data);
  calendar.click('[data-day="2026-06-20"]');
  calendar.type('Note for Saturday, June 20, 2026', '<i>Picnic</i>');
  await settle();
  expect(other.texts('.next > *')).toEqual(['Jun 20', '<i>Picnic</i>']);
  other.click('.next');
  expect(other.find('input').value).toBe('<i>Picnic</i>');
  other.type('input', '');
  other.click('Today');
  expect([data.values.size, chosen(other)]).toEqual([0, '2026-06-17']);
});

it('moves on at midnight on the plain ctx', () => {
  const calendar = startPlain('calendar');
  vi.advanceTimersByTime(DAY);
  expect([calendar.text('h2'), calendar.text('[aria-current=date]'), chosen(calendar)]).toEqual([
    'Thursday',
    '18',
    '2026-06-18',
  ]);
});
