import type { Guest } from '../sandbox/guest/guest.ts';

const STYLES = `
.ds-placard{box-sizing:border-box;height:100%;display:grid;place-content:center;justify-items:center;gap:6px;padding:16px;text-align:center}
.ds-placard h1{margin:0;font-size:15px;font-weight:600}
.ds-placard p{margin:0;max-width:44ch;color:var(--ds-muted-foreground)}
.ds-placard button{margin-top:6px;padding:6px 18px;border:0;border-radius:99px;font:inherit;font-weight:600;cursor:pointer;background:var(--ds-primary);color:var(--ds-primary-foreground)}`;

/** Fills a frame for which the bundle has no page of its own: its name, a line of text, and perhaps a button. */
export function showPlacard(guest: Guest, text: string, action?: { label: string; run(): void }): void {
  const element = (tag: string, properties: object): HTMLElement =>
    Object.assign(document.createElement(tag), properties);
  const placard = element('div', { className: 'ds-placard' });
  placard.append(element('h1', { textContent: guest.manifest.name }), element('p', { textContent: text }));
  if (action) placard.append(element('button', { textContent: action.label, onclick: action.run }));
  guest.container.style.padding = '0';
  guest.container.replaceChildren(element('style', { textContent: STYLES }), placard);
}
