import type { PortableMount } from 'deskshop';
import { evaluate, formatNumber } from './evaluate.ts';
import { applyKey, renderKeypad } from './keypad.ts';
import { getNotation } from './numbers.ts';
import { openStore } from './storage.ts';

const DECIMAL_MARK = getNotation().decimalMark;

const OPERAND_START = /^[\p{N}.,٫．(（]/u;

const MARKUP = `
<form class="face" dir="ltr">
  <div class="display">
    <output></output>
    <input aria-label="Sum" placeholder="0" autocomplete="off" spellcheck="false" inputmode="none">
  </div>
  <div class="keys">${renderKeypad(DECIMAL_MARK)}</div>
</form>`;

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-calculator';
  root.innerHTML = MARKUP;
  const store = openStore(ctx);
  const input = root.querySelector('input') as HTMLInputElement;
  const output = root.querySelector('output') as HTMLElement;
  /** The expression whose result is on the display. */
  let solved = '';

  function show(text: string, expression = ''): void {
    if (input.value !== text) {
      input.value = text;
      input.scrollLeft = input.scrollWidth;
    }
    solved = expression;
    input.style.setProperty('--length', String(Math.max(text.length, 1)));
    output.className = '';
    output.textContent = solved ? `${solved} =` : formatPreview(text);
  }

  function showAndSave(text: string, expression = ''): void {
    show(text, expression);
    store.set('display', { text, solved });
  }

  function solve(): void {
    if (!input.value.trim() || solved) return;
    try {
      const result = evaluate(input.value);
      showAndSave(formatNumber(result), input.value);
      ctx.ports?.emit('result', result);
    } catch (error) {
      output.className = 'problem';
      output.textContent = (error as Error).message;
    }
  }

  /** After a result, an operator continues from it and a digit starts a new expression. */
  const startsNewExpression = (key: string) => solved !== '' && OPERAND_START.test(key);

  input.oninput = () => showAndSave(input.value);
  // An input method does not report its keys, so what it typed after a result is checked once it is complete.
  let resultBeforeComposition = '';
  input.addEventListener('compositionstart', () => {
    resultBeforeComposition = solved && input.value;
  });
  input.addEventListener('compositionend', ({ data }) => {
    if (resultBeforeComposition && input.value === resultBeforeComposition + data && OPERAND_START.test(data))
      showAndSave(data);
  });
  input.onkeydown = (event) => {
    // Safari marks the key that ends an input method's composition only by its code.
    if (event.ctrlKey || event.metaKey || event.isComposing || event.keyCode === 229) return;
    if (startsNewExpression(event.key) && input.selectionStart === input.value.length) input.value = '';
    if (event.key === '^' && /^−[\d.,]+$/.test(input.value)) input.value = `(${input.value})`;
    if (event.key === 'Escape') showAndSave('');
    if (event.key !== '=' && event.key !== 'Enter') return;
    event.preventDefault();
    solve();
  };
  for (const button of root.querySelectorAll('button')) {
    const key = button.value === '.' ? DECIMAL_MARK : button.value;
    button.onclick = () => {
      if (key === '=') solve();
      else showAndSave(applyKey(startsNewExpression(key) ? '' : input.value, key));
      input.focus();
    };
  }

  const teardowns = [
    ctx.ports?.on('number', (value) => {
      if (typeof value === 'number') showAndSave(formatNumber(value));
    }),
    ctx.onCommand?.('calculate', ({ sum: expression }) => {
      showAndSave(String(expression));
      solve();
      return solved ? `${solved} = ${input.value}` : output.textContent;
    }),
  ];
  const saved = store.get<{ text: string; solved: string }>('display');
  show(saved?.text ?? '', saved?.solved);

  return () => {
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

function formatPreview(expression: string): string {
  try {
    const result = evaluate(expression);
    return formatNumber(result) === expression ? '' : `= ${formatNumber(result)}`;
  } catch {
    // The user may still be typing, so an invalid expression is not reported yet.
    return '';
  }
}

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/calculator'] = mount;
