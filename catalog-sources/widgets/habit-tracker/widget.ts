import type { PortableMount } from 'deskshop';
import { createHabitStore, getDateDaysAgo } from './habits.ts';
import { getSeriesId } from './series-id.ts';
import { createHabitRow, drawMonth, MARKUP, renderDayHeadings } from './view.ts';

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-habit-tracker';
  root.innerHTML = MARKUP;
  const find = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  const habits = createHabitStore(ctx.storage);
  const findHabit = (control: Element) =>
    habits.readAll().find(({ id }) => id === control.closest('li')?.dataset.id);
  let editing = false;
  let drawnDay = '';
  let undo: (() => void) | undefined;

  function draw(): void {
    const focused = root.querySelector<HTMLElement>(':focus')?.dataset.key;
    const all = habits.readAll();
    drawnDay = getDateDaysAgo(0);
    root.toggleAttribute('data-editing', editing);
    find('.edit').textContent = editing ? 'Done' : 'Edit';
    find('.undo').hidden = !undo;
    find('.days').innerHTML = renderDayHeadings();
    find('ul').replaceChildren(...all.map((habit) => createHabitRow(habit, habits, editing)));
    drawMonth(
      find('.month'),
      habits.getDailyTotals(30).map(({ y }) => y),
      all.length,
    );
    if (focused) find(`[data-key="${focused}"]`)?.focus();
    sendHistory();
  }

  const sendHistory = () =>
    ctx.ports?.emit('history', {
      id: getSeriesId(ctx),
      label: 'Habits',
      unit: 'done',
      points: habits.getDailyTotals(30),
    });

  function checkDayChange(): void {
    if (drawnDay !== getDateDaysAgo(0)) draw();
  }

  find('ul').onchange = ({ target }) => {
    const checkbox = target as HTMLInputElement;
    const habit = findHabit(checkbox);
    if (!habit || checkbox.type !== 'checkbox') return;
    habits.setDone(habit, checkbox.name, checkbox.checked);
    if (checkbox.checked) ctx.ports?.emit('done', habit.name);
    draw();
  };
  find('ul').oninput = ({ target }) => {
    const field = target as HTMLInputElement;
    const habit = findHabit(field);
    if (habit && field.matches('.name') && field.value.trim())
      habits.save({ ...habit, name: field.value.trim() });
  };
  find('ul').onclick = ({ target }) => {
    const button = target as Element;
    if (!button.matches('.delete')) return;
    const habit = findHabit(button);
    if (!habit) return;
    undo = habits.remove(habit);
    draw();
    find('.undo').focus();
  };
  find('.undo').onclick = () => {
    undo?.();
    undo = undefined;
    draw();
    find('.edit').focus();
  };
  find('.edit').onclick = () => {
    editing = !editing;
    undo = undefined;
    draw();
  };
  find('.empty').onclick = ({ target }) => {
    const suggestion = (target as Element).closest('button')?.textContent;
    if (!suggestion || !habits.add(suggestion)) return;
    draw();
    find('form input').focus();
  };
  find('form').onsubmit = (event) => {
    event.preventDefault();
    const input = find('form input');
    if (!input.value.trim() || !habits.add(input.value.trim())) return;
    input.value = '';
    draw();
    find('ul').scrollTop = find('ul').scrollHeight;
  };

  const interval = ctx.onRefresh ? undefined : setInterval(checkDayChange, 60_000);
  const teardowns = [
    ctx.ports?.onWire((output) => {
      if (output === 'history') sendHistory();
    }),
    ctx.storage.onChange?.(draw),
    ctx.visible?.onChange(checkDayChange),
    ctx.onRefresh?.(checkDayChange),
  ];
  draw();

  return () => {
    clearInterval(interval);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/habit-tracker'] = mount;
