import { createEditor, type Editor } from './editor.ts';
import { linkify } from './links.ts';
import type { Todo } from './list.ts';
import { describeSchedule, getToday } from './schedule.ts';

export interface RowActions {
  toggle(id: number): void;
  update(id: number, fields: Partial<Todo>): void;
  move(id: number, step: number): void;
  remove(id: number): void;
}

interface Rows {
  draw(todos: Todo[]): void;
  /** Scrolls an item into view, and returns its row. */
  reveal(id: number): HTMLElement | undefined;
}

const MOVE_STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

const ROW_MARKUP = `
<input type="checkbox" aria-keyshortcuts="Alt+ArrowUp Alt+ArrowDown">
<div class="body"><p class="text" dir="auto"></p><small class="due"></small></div>
<div class="tools">
  <button class="edit"><svg viewBox="0 0 24 24"><path d="m5 19 1-4.5 10-10L19.5 8l-10 10z"/></svg></button>
  <button class="remove"><svg viewBox="0 0 24 24"><path d="m6.5 6.5 11 11m0-11-11 11"/></svg></button>
</div>`;

const find = (row: HTMLElement, selector: string) => row.querySelector(selector) as HTMLInputElement;

/** Reuses rows, so that the focus and an unfinished edit survive a change from another tab. */
export function createRows(list: HTMLElement, actions: RowActions): Rows {
  let rows = new Map<number, HTMLElement>();
  let shown: Todo[] = [];
  let editing: { id: number; editor: Editor } | undefined;

  function closeEditor(): void {
    const row = editing && rows.get(editing.id);
    editing?.editor.element.remove();
    editing = undefined;
    if (row) row.classList.remove('editing');
    if (row) find(row, '.edit').focus({ preventScroll: true });
  }

  function openEditor(id: number, row: HTMLElement): void {
    closeEditor();
    editing = { id, editor: createEditor((fields) => actions.update(id, fields), closeEditor) };
    row.classList.add('editing');
    row.append(editing.editor.element);
    draw(shown);
    editing.editor.focus();
    reveal(id);
  }

  function createRow(id: number): HTMLElement {
    const row = Object.assign(document.createElement('li'), { innerHTML: ROW_MARKUP });
    find(row, 'input').onchange = () => actions.toggle(id);
    find(row, '.edit').onclick = () => openEditor(id, row);
    find(row, '.body').onclick = ({ target }) => {
      if (!(target as Element).closest('a') && !String(getSelection())) openEditor(id, row);
    };
    find(row, '.remove').onclick = () => actions.remove(id);
    row.onkeydown = (event) => {
      const step = event.altKey && MOVE_STEPS[event.key];
      if (!step || event.isComposing || (event.target as Element).matches('select, [type=date]')) return;
      event.preventDefault();
      actions.move(id, step);
      reveal(id);
    };
    return row;
  }

  function draw(todos: Todo[]): void {
    const focused = list.querySelector<HTMLElement>(':focus');
    shown = todos;
    rows = new Map(todos.map((todo) => [todo.id, updateRow(rows.get(todo.id) ?? createRow(todo.id), todo)]));
    const edited = todos.find(({ id }) => id === editing?.id);
    if (edited) editing?.editor.show(edited);
    else editing = undefined;
    const ordered = [...rows.values()];
    if (rows.size === list.children.length && ordered.every((row, index) => row === list.children[index]))
      return;
    list.replaceChildren(...ordered);
    focused?.focus({ preventScroll: true });
  }

  /** `scrollIntoView` would scroll the desktop too. */
  function reveal(id: number): HTMLElement | undefined {
    const row = rows.get(id);
    if (!row) return undefined;
    const bottomAligned = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(row.offsetTop, Math.max(list.scrollTop, bottomAligned));
    return row;
  }

  return { draw, reveal };
}

function updateRow(row: HTMLElement, todo: Todo): HTMLElement {
  const today = getToday();
  const checkbox = find(row, 'input');
  checkbox.checked = todo.done;
  if (checkbox.getAttribute('aria-label') !== todo.text)
    find(row, '.text').replaceChildren(...linkify(todo.text));
  checkbox.setAttribute('aria-label', todo.text);
  find(row, '.due').textContent = describeSchedule(todo, today);
  row.dataset.due = !todo.due || todo.done || todo.due > today ? '' : todo.due < today ? 'overdue' : 'today';
  find(row, '.edit').setAttribute('aria-label', `Edit ${todo.text}`);
  find(row, '.remove').setAttribute('aria-label', `Delete ${todo.text}`);
  return row;
}
