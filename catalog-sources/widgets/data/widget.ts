import type { PortableMount } from 'deskshop';
import { mountCard } from './card.ts';
import { mountEditor } from './editor.ts';

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-data';
  const stop = ctx.view === 'fullscreen' ? mountEditor(root, ctx) : mountCard(root, ctx);
  return () => {
    stop();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/data'] = mount;
