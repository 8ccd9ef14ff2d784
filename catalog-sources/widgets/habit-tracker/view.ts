import { DAYS_SHOWN, getLastDays, type Habit, type HabitStore } from './habits.ts';

export const MARKUP = `
<div class="face">
  <div class="head">
    <h2>Habits</h2>
    <button class="undo" hidden>Undo</button>
    <button class="edit">Edit</button>
    <span class="days" aria-hidden="true"></span>
  </div>
  <ul></ul>
  <div class="empty">
    <span>What would you like to do every day?</span>
    <button>Walk</button><button>Stretch</button><button>Read a page</button>
  </div>
  <div class="month" role="img"><small>Last 30 days</small><span></span></div>
  <form><input aria-label="New habit" placeholder="New habit" autocomplete="off" dir="auto"></form>
</div>`;

const FLAME =
  '<svg viewBox="0 0 12 14"><path d="M6.5 0C7 3.5 11.5 5 11.5 9a5.5 5 0 0 1-11 0c0-2 1-3 2-4 0 1.3.7 2 1.5 2-.4-2.5.2-5 2.5-7z"/></svg>';

const formatDay = (day: string, options: Intl.DateTimeFormatOptions) =>
  new Date(day).toLocaleDateString(undefined, { ...options, timeZone: 'UTC' });

export const renderDayHeadings = (): string =>
  getLastDays(DAYS_SHOWN)
    .map((day) => `<i>${formatDay(day, { weekday: 'narrow' })}</i>`)
    .join('');

/** Every control has a `data-key`, which is used to restore the focus after a redraw. */
export function createHabitRow(habit: Habit, habits: HabitStore, editing: boolean): HTMLElement {
  const row = document.createElement('li');
  row.dataset.id = habit.id;
  row.style.setProperty('--hue', String(habit.hue));
  function addControl(tag: string, key: string, name: string, properties: Partial<HTMLInputElement>): void {
    const control = row.appendChild(Object.assign(document.createElement(tag), properties));
    control.dataset.key = `${habit.id} ${key}`;
    control.setAttribute('aria-label', name);
  }

  if (editing) {
    addControl('input', 'name', 'Habit', { className: 'name', value: habit.name, dir: 'auto' });
    addControl('button', 'delete', `Delete ${habit.name}`, { className: 'delete', textContent: 'Delete' });
    return row;
  }
  const streak = habits.countStreak(habit);
  row.innerHTML = `<b dir="auto"></b><span class="streak" role="img" aria-label="Streak of ${streak}">${streak > 1 ? FLAME + streak.toLocaleString() : ''}</span>`;
  Object.assign(row.firstElementChild ?? {}, { textContent: habit.name, title: habit.name });
  for (const day of getLastDays(DAYS_SHOWN)) {
    const name = `${habit.name}, ${formatDay(day, { weekday: 'long', month: 'long', day: 'numeric' })}`;
    addControl('input', day, name, { type: 'checkbox', name: day, checked: habits.isDone(habit, day) });
  }
  return row;
}

export function drawMonth(month: HTMLElement, totals: number[], habitCount: number): void {
  const ticks = totals.reduce((sum, total) => sum + total, 0);
  month.setAttribute('aria-label', `Ticks in the last ${totals.length} days: ${ticks}`);
  (month.lastElementChild as HTMLElement).innerHTML = totals
    .map((total) => `<i style="--share: ${(total / (habitCount || 1)) * 100}%"></i>`)
    .join('');
}
