import type { PortableMount } from 'deskshop';
import { daysAgo, habitsIn } from './habits.ts';
import { daysMarkup, drawMonth, habitRow, MARKUP } from './view.ts';

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-habit-tracker';
  root.innerHTML = MARKUP;
  const part = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  const habits = habitsIn(ctx.storage);
  const habitOf = (control: Element) =>
    habits.all().find(({ id }) => id === control.closest('li')?.dataset.id);
  let editing = false;
  let drawnDay = '';
  let undo: (() => void) | undefined;

  function draw(): void {
    const focused = root.querySelector<HTMLElement>(':focus')?.dataset.key;
    const all = habits.all();
    drawnDay = daysAgo(0);
    root.toggleAttribute('data-editing', editing);
    part('.edit').textContent = editing ? 'Done' : 'Edit';
    part('.undo').hidden = !undo;
    part('.days').innerHTML = daysMarkup();
    part('ul').replaceChildren(...all.map((habit) => habitRow(habit, habits, editing)));
    drawMonth(
      part('.month'),
      habits.totals(30).map(({ y }) => y),
      all.length,
    );
    if (focused) part(`[data-key="${focused}"]`)?.focus();
    sendHistory();
  }

  const sendHistory = () =>
    ctx.ports?.emit('history', {
      id: ctx.storage.get('seriesId'),
      label: 'Habits',
      unit: 'done',
      points: habits.totals(30),
    });
  const followMidnight = () => drawnDay === daysAgo(0) || draw();

  part('ul').onchange = ({ target }) => {
    const box = target as HTMLInputElement;
    const habit = habitOf(box);
    if (!habit || box.type !== 'checkbox') return;
    habits.setDone(habit, box.name, box.checked);
    if (box.checked) ctx.ports?.emit('done', habit.name);
    draw();
  };
  part('ul').oninput = ({ target }) => {
    const field = target as HTMLInputElement;
    const habit = habitOf(field);
    if (habit && field.matches('.name') && field.value.trim())
      habits.save({ ...habit, name: field.value.trim() });
  };
  part('ul').onclick = ({ target }) => {
    const habit = (target as Element).matches('.delete') && habitOf(target as Element);
    if (!habit) return;
    undo = habits.remove(habit);
    draw();
    part('.undo').focus();
  };
  part('.undo').onclick = () => {
    undo?.();
    undo = undefined;
    draw();
    part('.edit').focus();
  };
  part('.edit').onclick = () => {
    editing = !editing;
    undo = undefined;
    draw();
  };
  part('form').onsubmit = (event) => {
    event.preventDefault();
    const entry = part('form input');
    if (!entry.value.trim() || !habits.add(entry.value.trim())) return;
    entry.value = '';
    draw();
    part('ul').scrollTop = part('ul').scrollHeight;
  };

  // A chart tells this copy's history from another's by its id.
  if (!ctx.storage.get('seriesId')) ctx.storage.set('seriesId', `habits-${Date.now()}`);
  const interval = ctx.onRefresh ? undefined : setInterval(followMidnight, 60_000);
  const stops = [
    ctx.ports?.onWire((output) => output === 'history' && sendHistory()),
    ctx.storage.onChange?.(draw),
    ctx.visible?.onChange(followMidnight),
    ctx.onRefresh?.(followMidnight),
  ];
  draw();

  return () => {
    clearInterval(interval);
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/habit-tracker'] = mount;
