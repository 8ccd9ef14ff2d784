import type { Todo } from './list.ts';

export interface RowActions {
  toggle(id: number): void;
  rename(id: number, text: string): void;
  move(id: number, step: number): void;
  remove(id: number): void;
}

const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

/** Reuses rows, so that a change from another tab takes neither the focus nor a half-typed edit. */
export function drawRows(list: HTMLElement, todos: Todo[], actions: RowActions): void {
  const focused = list.querySelector<HTMLElement>(':focus');
  const old = new Map([...list.querySelectorAll('li')].map((row) => [Number(row.dataset.id), row]));
  const rows = todos.map((todo) => fill(old.get(todo.id) ?? createRow(todo.id, actions), todo));
  if (rows.length === old.size && rows.every((row, index) => row === list.children[index])) return;
  list.replaceChildren(...rows);
  focused?.focus({ preventScroll: focused.matches('[type=checkbox]') });
}

function partsOf(row: HTMLElement) {
  const [box, text, remove] = row.children as unknown as [HTMLInputElement, HTMLInputElement, HTMLElement];
  return { box, text, remove };
}

function createRow(id: number, actions: RowActions): HTMLElement {
  const row = document.createElement('li');
  row.dataset.id = String(id);
  row.innerHTML = `
    <input type="checkbox">
    <input class="text" aria-label="To-do" aria-keyshortcuts="Alt+ArrowUp Alt+ArrowDown" dir="auto">
    <button class="remove">×</button>`;
  const { box, text, remove } = partsOf(row);
  box.onchange = () => actions.toggle(id);
  text.oninput = () => actions.rename(id, text.value);
  text.onblur = () => {
    text.value = text.title;
  };
  remove.onclick = () => actions.remove(id);
  row.onkeydown = (event) => {
    const step = event.altKey && STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    actions.move(id, step);
  };
  return row;
}

function fill(row: HTMLElement, todo: Todo): HTMLElement {
  const { box, text, remove } = partsOf(row);
  box.checked = todo.done;
  box.setAttribute('aria-label', todo.text);
  if (text.title !== todo.text && text.value.trim() !== todo.text) text.value = todo.text;
  text.title = todo.text;
  remove.setAttribute('aria-label', `Delete ${todo.text}`);
  return row;
}
