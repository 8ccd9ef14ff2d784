import type { Json, PortableMount } from 'deskshop';
import { type Todo, TodoList } from './list.ts';
import { findMatches } from './matching.ts';
import { parseTodo } from './parse.ts';
import { createRows } from './rows.ts';
import { describeSchedule, getToday, type Schedule } from './schedule.ts';
import { openStore } from './storage.ts';

const MARKUP = `
<div class="face">
  <div class="head"><span class="count" role="status"></span><h2 dir="auto"></h2><small class="urgent"></small></div>
  <ul></ul>
  <p class="empty"><svg viewBox="0 0 24 24"><path d="m6.5 12.5 4 4 7-8.5"/></svg><b>What’s on your list?</b><span>Try “Buy milk tomorrow”<span> or “Water the plants every Friday”</span>.</span></p>
  <form>
    <label class="understood" hidden><input type="checkbox" checked><span></span></label>
    <input name="text" aria-label="New to-do" placeholder="New to-do" autocomplete="off" dir="auto">
    <button type="button" class="undo" hidden>Undo</button>
    <button type="button" class="clear">Clear done</button>
  </form>
</div>`;

const HIGHLIGHT_TIMING = { duration: 2000, easing: 'ease-in' };

const getField = (payload: Json, name: string) => (payload as Record<string, Json> | null)?.[name];

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = `deskshop-todo ${ctx.view === 'fullscreen' ? 'fullscreen' : ''}`;
  root.innerHTML = MARKUP;
  const find = (selector: string) => root.querySelector(selector) as HTMLElement;
  const input = find('[name=text]') as HTMLInputElement;
  const usesDate = find('.understood input') as HTMLInputElement;
  const list = new TodoList(openStore(ctx));
  const rows = createRows(find('ul'), {
    toggle,
    update: (id, fields) => change(() => list.update(id, fields)),
    move: (id, step) => change(() => list.move(id, step)),
    remove: (id) => remove([list.get(id)]),
  });
  let undo: (() => void) | undefined;
  const countOpen = () => list.readAll().filter((todo) => !todo.done).length;
  let sentCount = countOpen();

  function draw(): void {
    const todos = list.readAll();
    const open = todos.filter((todo) => !todo.done).length;
    const dates = todos.flatMap(({ done, due }) => (!done && due && due <= getToday() ? due : []));
    const overdue = dates.filter((due) => due < getToday()).length;
    find('.urgent').textContent = overdue
      ? `${overdue} overdue`
      : dates.length
        ? `${dates.length} today`
        : '';
    find('.urgent').dataset.due = overdue ? 'overdue' : 'today';
    find('.empty').hidden = todos.length > 0;
    find('.count').hidden = todos.length === 0;
    find('h2').textContent = String(ctx.settings?.get().title || 'To-do');
    find('.count').textContent = open.toLocaleString();
    find('.undo').hidden = !undo;
    find('.clear').hidden = open === todos.length || undo !== undefined;
    rows.draw(todos);
    // The card also receives changes made in the fullscreen view, so only the card sends the count.
    if (open !== sentCount && ctx.view !== 'fullscreen') ctx.ports?.emit('open', open);
    sentCount = open;
  }

  function change<Result>(edit: () => Result): Result {
    try {
      undo = undefined;
      return edit();
    } finally {
      draw();
      // The list still works without the events permission, so a rejection is ignored.
      ctx.events?.publish('todo.changed').catch(() => {});
    }
  }

  const add = (text: unknown, schedule?: Schedule) => change(() => list.add(text, schedule));

  function addTyped(typed: string): Todo {
    const { text, ...schedule } = parseTodo(typed, getToday());
    return add(text, schedule);
  }

  /** Shows the date that was found in the new item's text. Unticking it keeps those words as text. */
  function drawUnderstood(): void {
    const description = describeSchedule(parseTodo(input.value, getToday()), getToday());
    find('.understood').hidden = !description;
    find('.understood span').textContent = description;
    if (!description) usesDate.checked = true;
  }

  function toggle(id: unknown): Todo {
    const before = list.get(id);
    const todo = change(() => {
      const after = list.toggle(before);
      // A repeating item stays unticked, so a second click could not take the first one back.
      if (after.due !== before.due) undo = () => list.update(before.id, { due: before.due });
      return after;
    });
    if (!before.done) ctx.ports?.emit('completed', todo.text);
    return todo;
  }

  function remove(todos: Todo[]): null {
    const hadFocus = root.querySelector(':focus');
    change(() => {
      undo = list.remove(todos);
    });
    if (hadFocus?.matches('button')) find('.undo').focus();
    return null;
  }

  find('form').onsubmit = (event) => {
    event.preventDefault();
    if (!input.value.trim()) return;
    try {
      const { id } = usesDate.checked ? addTyped(input.value) : add(input.value);
      input.value = '';
      drawUnderstood();
      rows.reveal(id);
    } catch (error) {
      ctx.toast?.((error as Error).message);
    }
  };
  input.oninput = drawUnderstood;
  usesDate.onchange = () => input.focus();
  find('.clear').onclick = () => remove(list.readAll().filter((todo) => todo.done));
  find('.undo').onclick = () => {
    if (undo) change(undo);
    input.focus();
  };

  const teardowns = [
    ctx.storage.onChange?.(draw),
    ctx.settings?.onChange(draw),
    ctx.onCommand?.('add', ({ text }) => {
      addTyped(String(text ?? ''));
    }),
    ctx.onRefresh?.(draw),
    ctx.visible?.onChange(draw),
    ctx.search?.onQuery((query) =>
      findMatches(query, list.readAll(), ({ text }) => [text]).map((todo) => ({
        id: String(todo.id),
        title: todo.text,
        detail: todo.done ? 'Done' : describeSchedule(todo, getToday()),
      })),
    ),
    ctx.search?.onChoose((id) => {
      rows.reveal(Number(id))?.animate({ background: ['var(--highlight)', 'transparent'] }, HIGHLIGHT_TIMING);
    }),
    ctx.ports?.on('add', (text) => {
      if (String(text).trim()) add(String(text));
    }),
    ctx.ports?.onWire((output) => {
      if (output === 'open') ctx.ports?.emit('open', sentCount);
    }),
    ctx.calls?.expose('list', () => list.readAll()),
    ctx.calls?.expose('add', (payload) => add(getField(payload, 'text'))),
    ctx.calls?.expose('toggle', (payload) => toggle(getField(payload, 'id'))),
    ctx.calls?.expose('remove', (payload) => remove([list.get(getField(payload, 'id'))])),
    ctx.calls?.expose('reorder', (payload) => change(() => list.reorder(getField(payload, 'ids')))),
  ];
  draw();

  return () => {
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/todo'] = mount;
