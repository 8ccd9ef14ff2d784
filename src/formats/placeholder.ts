import type { Guest } from '../sandbox/guest/guest.ts';

const STYLES = `
.ds-placeholder{box-sizing:border-box;height:100%;display:grid;place-content:center;justify-items:center;gap:6px;padding:16px;text-align:center}
.ds-placeholder h1{margin:0;font-size:15px;font-weight:600}
.ds-placeholder p{margin:0;max-width:44ch;color:var(--ds-muted-foreground)}
.ds-placeholder button{margin-top:6px;padding:6px 18px;border:0;border-radius:99px;font:inherit;font-weight:600;cursor:pointer;background:var(--ds-primary);color:var(--ds-primary-foreground)}`;

/** Fills a frame for which the bundle has no page of its own: its name, a line of text, and perhaps a button. */
export function showPlaceholder(guest: Guest, text: string, action?: { label: string; run(): void }): void {
  const createElement = (tag: string, properties: object): HTMLElement =>
    Object.assign(document.createElement(tag), properties);
  const placeholder = createElement('div', { className: 'ds-placeholder' });
  placeholder.append(
    createElement('h1', { textContent: guest.manifest.name }),
    createElement('p', { textContent: text }),
  );
  if (action) placeholder.append(createElement('button', { textContent: action.label, onclick: action.run }));
  guest.container.style.padding = '0';
  guest.container.replaceChildren(createElement('style', { textContent: STYLES }), placeholder);
}
