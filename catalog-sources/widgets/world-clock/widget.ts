import type { PortableMount } from 'deskshop';
import { drawClock } from './clock.ts';
import { addEditor } from './editor.ts';
import { type City, DEFAULT_CITIES } from './zones.ts';

const MARKUP = `
<ul class="clocks" tabindex="0" aria-label="Clocks"></ul>
<button class="edit">Edit</button>`;

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-world-clock';
  let timeout: number | undefined;
  let drawEditor: (() => void) | undefined;

  const readCities = () => ctx.storage.get<{ list: City[] }>('cities')?.list ?? DEFAULT_CITIES;

  function save(list: City[]): void {
    ctx.storage.set('cities', { version: 1, list });
    draw();
  }

  function draw(): void {
    clearTimeout(timeout);
    drawEditor?.();
    if (drawEditor || ctx.visible?.get() === false) return;
    const now = new Date();
    root.querySelector('.clocks')?.replaceChildren(...readCities().map((city) => drawClock(city, now)));
    timeout = window.setTimeout(draw, 60_000 - (now.getTime() % 60_000));
  }

  /** On a host with no settings dialog, the editor is shown in the card. */
  function toggleEditor(button: HTMLElement): void {
    root.querySelector('form')?.remove();
    drawEditor = drawEditor ? undefined : addEditor(root, readCities, save);
    button.textContent = drawEditor ? 'Done' : 'Edit';
    draw();
  }

  if (ctx.view === 'settings') {
    drawEditor = addEditor(root, readCities, save);
  } else {
    root.innerHTML = MARKUP;
    const edit = root.querySelector('button') as HTMLElement;
    edit.onclick = () => {
      if (ctx.settings) ctx.settings.open();
      else toggleEditor(edit);
    };
  }
  const teardowns = [ctx.storage.onChange?.(draw), ctx.visible?.onChange(draw), ctx.onRefresh?.(draw)];
  draw();

  return () => {
    clearTimeout(timeout);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/world-clock'] = mount;
