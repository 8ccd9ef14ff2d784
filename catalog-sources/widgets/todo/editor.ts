import type { Todo } from './list.ts';
import { describeRepeat, getToday, type Repeat, type Unit } from './schedule.ts';

const MARKUP = `
<textarea aria-label="To-do" rows="1" dir="auto"></textarea>
<input type="date" aria-label="Due date" max="9999-12-31">
<select aria-label="Repeat"></select>
<button class="close">Done</button>`;

const REPEATS = ['1 day', '1 weekday', '1 week', '2 week', '1 month', '1 year'];

export interface Editor {
  element: HTMLElement;
  show(todo: Todo): void;
  focus(): void;
}

const toOption = (repeat?: Repeat) => (repeat ? `${repeat.count} ${repeat.unit}` : '');

function fromOption(value: string): Pick<Repeat, 'unit' | 'count'> {
  const [count, unit] = value.split(' ');
  return { unit: unit as Unit, count: Number(count) };
}

/** Creates the fields of one item. Every change is saved at once. */
export function createEditor(save: (fields: Partial<Todo>) => void, close: () => void): Editor {
  const element = Object.assign(document.createElement('div'), { className: 'editor', innerHTML: MARKUP });
  const text = element.querySelector('textarea') as HTMLTextAreaElement;
  const date = element.querySelector('input') as HTMLInputElement;
  const select = element.querySelector('select') as HTMLSelectElement;
  let shown: Todo | undefined;

  const readText = () => text.value.replace(/\s*\n\s*/g, ' ').trim();

  function fitText(): void {
    text.style.height = '0';
    text.style.height = `${text.scrollHeight}px`;
  }

  function saveSchedule(due: string | undefined): void {
    save({ due, repeat: due && select.value ? { ...fromOption(select.value), from: due } : undefined });
  }

  text.oninput = () => {
    if (readText()) save({ text: readText() });
    fitText();
  };
  date.onchange = () => {
    // A year that is still being typed, such as 0002, already counts as a change.
    if (date.value ? date.value >= '1970' : !date.validity.badInput) saveSchedule(date.value || undefined);
  };
  select.onchange = () => saveSchedule(shown?.due ?? getToday());
  (element.querySelector('button') as HTMLElement).onclick = close;
  element.onkeydown = (event) => {
    // Safari marks the key that ends an input method's composition only by its key code.
    if (event.isComposing || event.keyCode === 229) return;
    if (event.key !== 'Escape' && !(event.key === 'Enter' && event.target === text)) return;
    event.preventDefault();
    close();
  };

  return {
    element,
    show(todo) {
      if (todo.text !== shown?.text && todo.text !== readText()) text.value = todo.text;
      if (todo.due !== shown?.due && date.value !== (todo.due ?? '')) date.value = todo.due ?? '';
      if (!shown || toOption(todo.repeat) !== select.value) {
        const options = [...new Set(['', ...REPEATS, toOption(todo.repeat)])].map((value) =>
          Object.assign(document.createElement('option'), {
            value,
            textContent: value ? describeRepeat(fromOption(value)) : 'No repeat',
          }),
        );
        select.replaceChildren(...options);
        select.value = toOption(todo.repeat);
      }
      shown = todo;
    },
    focus() {
      fitText();
      text.focus({ preventScroll: true });
      text.setSelectionRange(text.value.length, text.value.length);
    },
  };
}
