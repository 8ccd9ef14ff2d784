import type { PortableMount } from 'deskshop';
import { formatAmount, parseAmount } from './amounts.ts';
import { convert, KINDS, type Kind, nameOf, unitsOf } from './units.ts';

type Side = 'from' | 'to';

interface State extends Record<Side, string> {
  version: 1;
  kind: Kind;
  /** What the user typed, and on which side. The other side is worked out from it. */
  text: string;
  typedIn: Side;
}

const FIRST_STATE: State = {
  version: 1,
  kind: 'Length',
  from: 'kilometer',
  to: 'mile',
  text: '1',
  typedIn: 'from',
};

const sideMarkup = (side: Side, label: string) => `
  <div class="side ${side}">
    <input aria-label="${label} amount" inputmode="decimal" autocomplete="off" placeholder="–">
    <select aria-label="${label} unit"></select>
  </div>`;

const MARKUP = `
<div class="face">
  <select class="kind" aria-label="What to convert"></select>
  ${sideMarkup('from', 'From')}
  <button aria-label="Swap the units"><svg viewBox="0 0 24 24"><path d="M5 8h14l-4-4m4 12H5l4 4"/></svg></button>
  ${sideMarkup('to', 'To')}
  <dl tabindex="0" aria-label="In the other units"></dl>
</div>`;

const element = (tag: string, textContent: string, value?: string) =>
  Object.assign(document.createElement(tag), { textContent, value });

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-unit-converter';
  root.innerHTML = MARKUP;
  const control = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  let state = ctx.storage.get<State>('state') ?? FIRST_STATE;

  function amountIn(unit: string): number | undefined {
    const amount = parseAmount(state.text);
    return amount === undefined ? undefined : convert(amount, state[state.typedIn], unit);
  }

  function textIn(unit: string): string {
    const amount = amountIn(unit);
    return amount === undefined ? '' : formatAmount(amount);
  }

  function drawUnits(): void {
    for (const select of root.querySelectorAll('.side select')) {
      select.replaceChildren(...unitsOf(state.kind).map((unit) => element('option', nameOf(unit), unit)));
    }
  }

  function draw(): void {
    control('.kind').value = state.kind;
    for (const side of ['from', 'to'] as const) {
      const input = control(`.${side} input`);
      const text = side === state.typedIn ? state.text : textIn(state[side]);
      if (input.value !== text) input.value = text;
      input.style.setProperty('--length', String(text.length || 1));
      input.setAttribute('aria-invalid', String(/[^\s+.,-]/.test(text) && parseAmount(text) === undefined));
      control(`.${side} select`).value = state[side];
    }
    const others = unitsOf(state.kind).filter((unit) => unit !== state.from && unit !== state.to);
    control('dl').replaceChildren(
      ...others.flatMap((unit) => [element('dt', nameOf(unit)), element('dd', textIn(unit) || '–')]),
    );
  }

  function sendResult(): void {
    const result = amountIn(state.to);
    if (result !== undefined) ctx.ports?.emit('result', result);
  }

  function change(changes: Partial<State>): void {
    state = { ...state, ...changes };
    ctx.storage.set('state', state);
    if (changes.kind) drawUnits();
    draw();
  }

  control('.kind').append(...Object.keys(KINDS).map((kind) => element('option', kind, kind)));
  control('.kind').onchange = () => {
    const kind = control('.kind').value as Kind;
    const [from, to] = unitsOf(kind);
    change({ kind, from, to });
  };
  for (const side of ['from', 'to'] as const) {
    control(`.${side} input`).oninput = () =>
      change({ text: control(`.${side} input`).value, typedIn: side });
    control(`.${side} select`).onchange = () => change({ [side]: control(`.${side} select`).value });
  }
  control('button').onclick = () => {
    change({ from: state.to, to: state.from });
    sendResult();
  };
  // Wires get an amount once it is entered, not each digit on the way.
  root.onchange = sendResult;

  const stops = [
    ctx.ports?.on('amount', (amount) => {
      if (typeof amount !== 'number') return;
      const text = amount.toLocaleString(undefined, {
        numberingSystem: 'latn',
        maximumSignificantDigits: 15,
      });
      change({ text, typedIn: 'from' });
      sendResult();
    }),
  ];
  drawUnits();
  draw();

  return () => {
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/unit-converter'] = mount;
