import type { PortableMount } from 'deskshop';
import { createCityList } from './cities.ts';
import { drawClocks } from './clock.ts';
import { addEditor } from './editor.ts';
import { findMatches } from './matching.ts';
import { openStore } from './storage.ts';
import { getZoneTime } from './zones.ts';

const MARKUP = `
<ul class="clocks" tabindex="0" aria-label="Clocks"></ul>
<button class="edit">Edit</button>`;

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-world-clock';
  let timeout: number | undefined;
  let drawEditor: (() => void) | undefined;

  const cities = createCityList(openStore(ctx));

  function draw(): void {
    clearTimeout(timeout);
    drawEditor?.();
    if (drawEditor || ctx.visible?.get() === false) return;
    const now = new Date();
    drawClocks(root.querySelector('.clocks') as HTMLElement, cities.read(), now);
    timeout = window.setTimeout(draw, 60_000 - (now.getTime() % 60_000));
  }

  /** On a host with no settings dialog, the editor is shown in the card. */
  function toggleEditor(button: HTMLElement): void {
    root.querySelector('form')?.remove();
    drawEditor = drawEditor ? undefined : addEditor(root, cities, draw);
    button.textContent = drawEditor ? 'Done' : 'Edit';
    draw();
  }

  if (ctx.view === 'settings') {
    drawEditor = addEditor(root, cities, draw);
  } else {
    root.innerHTML = MARKUP;
    const edit = root.querySelector('button') as HTMLElement;
    edit.onclick = () => {
      if (ctx.settings) ctx.settings.open();
      else toggleEditor(edit);
    };
  }
  const teardowns = [
    ctx.storage.onChange?.(draw),
    ctx.visible?.onChange(draw),
    ctx.onRefresh?.(draw),
    ctx.search?.onQuery((query) =>
      findMatches(query, cities.read(), ({ name }) => [name, 'time']).map(({ name, zone }) => {
        const { time, day, offset } = getZoneTime(zone, new Date());
        return { title: name, detail: `${time} · ${day} · ${offset}` };
      }),
    ),
  ];
  draw();

  return () => {
    clearTimeout(timeout);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/world-clock'] = mount;
