import type { Json, PortableMount } from 'deskshop';
import { type Todo, TodoList } from './list.ts';
import { drawRows, type RowActions } from './rows.ts';

const MARKUP = `
<div class="face">
  <div class="head"><span class="count" role="status"></span><h2 dir="auto"></h2></div>
  <ul></ul>
  <form>
    <input name="text" aria-label="New to-do" placeholder="New to-do" autocomplete="off" dir="auto">
    <button type="button" class="undo" hidden>Undo</button>
    <button type="button" class="clear">Clear done</button>
  </form>
</div>`;

const field = (payload: Json, name: string) => (payload as Record<string, Json> | null)?.[name];

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = `deskshop-todo ${ctx.view === 'fullscreen' ? 'fullscreen' : ''}`;
  root.innerHTML = MARKUP;
  const part = (selector: string) => root.querySelector(selector) as HTMLElement;
  const entry = part('form input') as HTMLInputElement;
  const list = new TodoList(ctx.storage);
  let undo: (() => void) | undefined;
  const countOpen = () => list.all().filter((todo) => !todo.done).length;
  let sentCount = countOpen();

  function draw(): void {
    const todos = list.all();
    const open = countOpen();
    part('h2').textContent = String(ctx.settings?.get().title || 'To-do');
    part('.count').textContent = open.toLocaleString();
    part('.undo').hidden = !undo;
    part('.clear').hidden = open === todos.length || undo !== undefined;
    drawRows(part('ul'), todos, actions);
    // The card also hears of what is done in the fullscreen view, so it alone sends the count.
    if (open !== sentCount && ctx.view !== 'fullscreen') ctx.ports?.emit('open', open);
    sentCount = open;
  }

  function change<Result>(edit: () => Result): Result {
    try {
      undo = undefined;
      return edit();
    } finally {
      draw();
      // The list works just as well when the user has not allowed broadcasts.
      ctx.events?.publish('todo.changed').catch(() => {});
    }
  }

  const add = (text: unknown) => change(() => list.add(text));

  function toggle(id: unknown): Todo {
    const before = list.get(id);
    const todo = change(() => list.save({ ...before, done: !before.done }));
    if (todo.done) ctx.ports?.emit('completed', todo.text);
    return todo;
  }

  function remove(todos: Todo[]): null {
    const hadFocus = root.querySelector(':focus');
    change(() => {
      undo = list.remove(todos);
    });
    if (hadFocus?.matches('button')) part('.undo').focus();
    return null;
  }

  const actions: RowActions = {
    toggle,
    rename: (id, text) => text.trim() && change(() => list.save({ ...list.get(id), text: text.trim() })),
    move: (id, step) => change(() => list.move(id, step)),
    remove: (id) => remove([list.get(id)]),
  };

  part('form').onsubmit = (event) => {
    event.preventDefault();
    if (!entry.value.trim()) return;
    try {
      const { id } = add(entry.value);
      entry.value = '';
      part('ul').scrollTop = part(`[data-id="${id}"]`).offsetTop;
    } catch (error) {
      ctx.toast?.((error as Error).message);
    }
  };
  part('.clear').onclick = () => remove(list.all().filter((todo) => todo.done));
  part('.undo').onclick = () => {
    if (undo) change(undo);
    entry.focus();
  };

  const stops = [
    ctx.storage.onChange?.(draw),
    ctx.settings?.onChange(draw),
    ctx.onCommand?.('add', ({ text }) => void add(text)),
    ctx.ports?.on('add', (text) => String(text).trim() && add(String(text))),
    ctx.ports?.onWire((output) => output === 'open' && ctx.ports?.emit('open', sentCount)),
    ctx.calls?.expose('list', () => list.all()),
    ctx.calls?.expose('add', (payload) => add(field(payload, 'text'))),
    ctx.calls?.expose('toggle', (payload) => toggle(field(payload, 'id'))),
    ctx.calls?.expose('remove', (payload) => remove([list.get(field(payload, 'id'))])),
  ];
  draw();

  return () => {
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/todo'] = mount;
