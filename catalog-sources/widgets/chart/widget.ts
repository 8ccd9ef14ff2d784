import type { PortableMount } from 'deskshop';
import { parseNumber } from './numbers.ts';
import { drawPanel } from './panel.ts';
import { appendValue, parseSeries, type Series } from './series.ts';
import { openStore } from './storage.ts';
import { addTypedValue, readTypedSeries, removeTypedSeries, TYPED_ID } from './typed.ts';

const MARKUP = `
<div class="face">
  <div class="panels"></div>
  <p class="empty"><b>Nothing to plot yet</b><span dir="auto"></span></p>
  <form>
    <input required autocomplete="off" dir="ltr" aria-label="Add a value" placeholder="Add a value">
    <button type="button" class="undo" hidden>Undo</button>
    <button type="button" class="expand">Expand</button>
  </form>
</div>`;

/** Typed values and wired values are separate series, so that a busy wire cannot evict the typed ones. */
const WIRED_SERIES: Series = { id: 'wired', label: 'Values', unit: '', points: [] };

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-chart';
  root.innerHTML = MARKUP;
  const find = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  const store = openStore(ctx);
  /** Undoes the user's last change. */
  let undo: (() => void) | undefined;

  function readAllSeries(): Series[] {
    const wired = [...store.list<Series>('series:').values()].filter(({ id }) => id !== TYPED_ID);
    return [...wired, readTypedSeries(store)]
      .filter(({ points }) => points.length > 0)
      .sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  /** A wired series is a copy of what another card sent, so it is stored whole. */
  function save(series: Series): void {
    if (series.points.length) store.set(`series:${series.id}`, series);
    else store.remove(`series:${series.id}`);
    draw();
  }

  function remove(series: Series): void {
    if (series.id === TYPED_ID) undo = removeTypedSeries(store);
    else {
      undo = () => save(series);
      store.remove(`series:${series.id}`);
    }
    draw();
    find('.undo').focus();
  }

  function draw(): void {
    if (ctx.visible?.get() === false) return;
    const { style, points = 14 } = ctx.settings?.get() ?? {};
    const focused = root.querySelector<HTMLElement>('.panel:focus-within')?.dataset.id;
    const panels = readAllSeries().map((series) =>
      drawPanel({ ...series, points: series.points.slice(-Number(points)) }, style === 'Line', () =>
        remove(series),
      ),
    );
    find('.panels').replaceChildren(...panels);
    panels
      .find(({ dataset }) => dataset.id === focused)
      ?.querySelector('input')
      ?.focus();
    find('.empty').hidden = panels.length > 0;
    find('.undo').hidden = !undo;
    find('.expand').hidden = !ctx.fullscreen || ctx.view === 'fullscreen' || panels.length === 0;
  }

  find('.empty span').textContent = ctx.ports
    ? 'Wire a widget to it, such as the pomodoro, or type a value.'
    : 'Type a value to start.';
  find('form').onsubmit = (event) => {
    event.preventDefault();
    const input = find('form input');
    if (!input.value) return;
    try {
      undo = addTypedValue(store, parseNumber(input.value));
      draw();
      input.value = '';
    } catch (error) {
      input.setCustomValidity((error as Error).message);
      input.reportValidity();
    }
  };
  find('form input').oninput = () => find('form input').setCustomValidity('');
  find('.undo').onclick = () => {
    undo?.();
    undo = undefined;
    draw();
    find('form input').focus();
  };
  find('.expand').onclick = () => ctx.fullscreen?.open();

  const teardowns = [
    ctx.ports?.on('series', (value) => {
      const series = parseSeries(value);
      if (series) save({ ...series, id: `from ${series.id}` });
      else find('.empty span').textContent = 'The wired value is not a series: it needs a list of points.';
    }),
    ctx.ports?.on('value', (value) => {
      if (typeof value === 'number')
        save(appendValue(store.get<Series>('series:wired') ?? WIRED_SERIES, value));
    }),
    ctx.storage.onChange?.(draw),
    ctx.settings?.onChange(draw),
    ctx.visible?.onChange(draw),
  ];
  draw();

  return () => {
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/chart'] = mount;
