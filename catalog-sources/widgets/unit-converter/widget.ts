import type { PortableMount } from 'deskshop';
import { formatAmount, readAmount } from './amounts.ts';
import { openStore } from './storage.ts';
import { convert, getUnitName, KINDS, type Kind, listUnits } from './units.ts';

type Side = 'from' | 'to';

interface State extends Record<Side, string> {
  version: 1;
  kind: Kind;
  /** What the user typed, and on which side. The other side is calculated from it. */
  text: string;
  typedIn: Side;
}

const INITIAL_STATE: State = {
  version: 1,
  kind: 'Length',
  from: 'kilometer',
  to: 'mile',
  text: '1',
  typedIn: 'from',
};

const renderSide = (side: Side, label: string) => `
  <div class="side ${side}">
    <input aria-label="${label} amount" inputmode="decimal" autocomplete="off" placeholder="–" dir="ltr">
    <p role="status" dir="ltr"></p>
    <select aria-label="${label} unit"></select>
  </div>`;

const MARKUP = `
<div class="face">
  <select class="kind" aria-label="What to convert"></select>
  ${renderSide('from', 'From')}
  <button aria-label="Swap the units"><svg viewBox="0 0 24 24"><path d="M5 8h14l-4-4m4 12H5l4 4"/></svg></button>
  ${renderSide('to', 'To')}
  <dl tabindex="0" aria-label="In the other units"></dl>
</div>`;

const createElement = (tag: string, textContent: string, value?: string) =>
  Object.assign(document.createElement(tag), { textContent, value });

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-unit-converter';
  root.innerHTML = MARKUP;
  const find = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  const store = openStore(ctx);
  let state = store.get<State>('state') ?? INITIAL_STATE;

  function convertTo(unit: string): number | undefined {
    const { amount } = readAmount(state.text);
    return amount === undefined ? undefined : convert(amount, state[state.typedIn], unit);
  }

  function formatConverted(unit: string): string {
    const amount = convertTo(unit);
    return amount === undefined ? '' : formatAmount(amount);
  }

  function drawUnits(): void {
    for (const select of root.querySelectorAll('.side select')) {
      select.replaceChildren(
        ...listUnits(state.kind).map((unit) => createElement('option', getUnitName(unit), unit)),
      );
    }
  }

  function draw(): void {
    const { problem = '' } = readAmount(state.text);
    find('.kind').value = state.kind;
    for (const side of ['from', 'to'] as const) {
      const input = find(`.${side} input`);
      const text = side === state.typedIn ? state.text : formatConverted(state[side]);
      if (input.value !== text) input.value = text;
      input.style.setProperty('--length', String(text.length || 1));
      input.setAttribute('aria-invalid', String(side === state.typedIn && problem !== ''));
      find(`.${side} select`).value = state[side];
      // The side that has no amount to show has room for the reason.
      find(`.${side} p`).textContent = side === state.typedIn ? '' : problem;
    }
    const others = listUnits(state.kind).filter((unit) => unit !== state.from && unit !== state.to);
    find('dl').replaceChildren(
      ...others.flatMap((unit) => [
        createElement('dt', getUnitName(unit)),
        Object.assign(createElement('dd', formatConverted(unit) || '–'), { dir: 'ltr' }),
      ]),
    );
  }

  function sendResult(): void {
    const result = convertTo(state.to);
    if (result !== undefined) ctx.ports?.emit('result', result);
  }

  function change(changes: Partial<State>): void {
    state = { ...state, ...changes };
    store.set('state', state);
    if (changes.kind) drawUnits();
    draw();
  }

  find('.kind').append(...Object.keys(KINDS).map((kind) => createElement('option', kind, kind)));
  find('.kind').onchange = () => {
    const kind = find('.kind').value as Kind;
    const [from, to] = listUnits(kind);
    change({ kind, from, to });
  };
  for (const side of ['from', 'to'] as const) {
    find(`.${side} input`).oninput = () => change({ text: find(`.${side} input`).value, typedIn: side });
    find(`.${side} select`).onchange = () => change({ [side]: find(`.${side} select`).value });
  }
  find('button').onclick = () => {
    change({ from: state.to, to: state.from });
    sendResult();
  };
  // The result is sent when an edit is complete, not on every keystroke.
  root.onchange = sendResult;

  const teardowns = [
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
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/unit-converter'] = mount;
