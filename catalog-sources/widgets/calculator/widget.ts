import type { PortableMount } from 'deskshop';
import { evaluate } from './evaluate.ts';
import { keypadMarkup, press } from './keypad.ts';

const DECIMAL_MARK = (0.5).toLocaleString(undefined, { numberingSystem: 'latn' }).includes(',') ? ',' : '.';

const MARKUP = `
<form class="face">
  <div class="display">
    <output></output>
    <input aria-label="Sum" placeholder="0" autocomplete="off" spellcheck="false" inputmode="none" dir="ltr">
  </div>
  <div class="keys" dir="ltr">${keypadMarkup(DECIMAL_MARK)}</div>
</form>`;

/** Written so that it can be calculated with again. */
const written = (value: number) => String(value).replace('.', DECIMAL_MARK).replace(/^-/, '−');

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-calculator';
  root.innerHTML = MARKUP;
  const input = root.querySelector('input') as HTMLInputElement;
  const above = root.querySelector('output') as HTMLElement;
  /** The sum whose answer is on the display. */
  let solved = '';

  function show(text: string, sum = ''): void {
    if (input.value !== text) {
      input.value = text;
      input.scrollLeft = input.scrollWidth;
    }
    solved = sum;
    input.style.setProperty('--length', String(Math.max(text.length, 1)));
    above.textContent = solved ? `${solved} =` : preview(text);
  }

  function enter(text: string, sum = ''): void {
    show(text, sum);
    ctx.storage.set('display', { version: 1, text, solved });
  }

  function solve(): void {
    if (!input.value.trim() || solved) return;
    try {
      const result = evaluate(input.value, DECIMAL_MARK);
      enter(written(result), input.value);
      ctx.ports?.emit('result', result);
    } catch (error) {
      above.textContent = (error as Error).message;
    }
  }

  /** After an answer, an operator carries on from it and a digit starts afresh. */
  const startsAfresh = (key: string) => solved !== '' && /^[\d.,(]/.test(key);

  input.oninput = () => enter(input.value);
  input.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey) return;
    if (startsAfresh(event.key) && input.selectionStart === input.value.length) input.value = '';
    if (event.key === '^' && /^−[\d.,]+$/.test(input.value)) input.value = `(${input.value})`;
    if (event.key === 'Escape') enter('');
    if (event.key !== '=' && event.key !== 'Enter') return;
    event.preventDefault();
    solve();
  };
  for (const button of root.querySelectorAll('button')) {
    const key = button.value === '.' ? DECIMAL_MARK : button.value;
    button.onclick = () => {
      if (key === '=') solve();
      else enter(press(startsAfresh(key) ? '' : input.value, key));
      input.focus();
    };
  }

  const stops = [
    ctx.ports?.on('number', (value) => typeof value === 'number' && enter(written(value))),
    ctx.onCommand?.('calculate', ({ sum }) => {
      enter(String(sum));
      solve();
      return solved ? `${solved} = ${input.value}` : above.textContent;
    }),
  ];
  const saved = ctx.storage.get<{ text: string; solved: string }>('display');
  show(saved?.text ?? '', saved?.solved);

  return () => {
    for (const stop of stops) stop?.();
    root.remove();
  };
};

function preview(sum: string): string {
  try {
    const result = evaluate(sum, DECIMAL_MARK);
    return written(result) === sum ? '' : `= ${written(result)}`;
  } catch {
    // A sum that is half typed is no mistake yet.
    return '';
  }
}

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/calculator'] = mount;
