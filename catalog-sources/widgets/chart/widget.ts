import type { PortableMount } from 'deskshop';
import { drawPanel } from './panel.ts';
import { readSeries, type Series, withValue } from './series.ts';

const MARKUP = `
<div class="face">
  <div class="panels"></div>
  <p class="empty"><b>Nothing to plot yet</b><span></span></p>
  <form>
    <input type="number" step="any" required aria-label="Add a value" placeholder="Add a value">
    <button type="button" class="undo" hidden>Undo</button>
    <button type="button" class="expand">Expand</button>
  </form>
</div>`;

/** Typed values and wired ones are series of their own, so that a busy wire cannot push out what was typed. */
const TYPED: Series = { id: 'typed', label: 'My values', unit: '', points: [] };
const WIRED: Series = { id: 'wired', label: 'Values', unit: '', points: [] };

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-chart';
  root.innerHTML = MARKUP;
  const part = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  /** A series as it was before the user's last change to it. */
  let before: Series | undefined;

  const stored = (series: Series) => ctx.storage.get<Series>(`series:${series.id}`) ?? series;

  function all(): Series[] {
    const keys = ctx.storage.keys?.() ?? [`series:${TYPED.id}`];
    return keys.sort().flatMap((key) => (key.startsWith('series:') && ctx.storage.get<Series>(key)) || []);
  }

  function save(series: Series): void {
    if (series.points.length) ctx.storage.set(`series:${series.id}`, { ...series, version: 1 });
    else ctx.storage.remove(`series:${series.id}`);
    draw();
  }

  function remove(series: Series): void {
    before = series;
    save({ ...series, points: [] });
    part('.undo').focus();
  }

  function draw(): void {
    if (ctx.visible?.get() === false) return;
    const { style, points = 14 } = ctx.settings?.get() ?? {};
    const focused = root.querySelector<HTMLElement>('.panel:focus-within')?.dataset.id;
    const panels = all().map((series) =>
      drawPanel({ ...series, points: series.points.slice(-Number(points)) }, style === 'Line', () =>
        remove(series),
      ),
    );
    part('.panels').replaceChildren(...panels);
    panels
      .find(({ dataset }) => dataset.id === focused)
      ?.querySelector('input')
      ?.focus();
    part('.empty').hidden = panels.length > 0;
    part('.undo').hidden = !before;
    part('.expand').hidden = !ctx.fullscreen || ctx.view === 'fullscreen' || panels.length === 0;
  }

  part('.empty span').textContent = ctx.ports
    ? 'Wire a widget to it, such as the pomodoro, or type a value.'
    : 'Type a value to start.';
  part('form').onsubmit = (event) => {
    event.preventDefault();
    const entry = part('form input');
    if (!entry.value) return;
    before = stored(TYPED);
    save(withValue(before, Number(entry.value)));
    entry.value = '';
  };
  part('.undo').onclick = () => {
    const series = before;
    before = undefined;
    if (series) save(series);
    part('form input').focus();
  };
  part('.expand').onclick = () => ctx.fullscreen?.open();

  const stops = [
    ctx.ports?.on('series', (value) => {
      const series = readSeries(value);
      if (series) save({ ...series, id: `from ${series.id}` });
      else part('.empty span').textContent = 'What arrived is not a series: it has no list of points.';
    }),
    ctx.ports?.on('value', (value) => typeof value === 'number' && save(withValue(stored(WIRED), value))),
    ctx.storage.onChange?.(draw),
    ctx.settings?.onChange(draw),
    ctx.visible?.onChange(draw),
  ];
  draw();

  return () => {
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/chart'] = mount;
