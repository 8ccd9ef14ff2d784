import { type ComponentChild, render } from 'preact';
import type { Guest } from '../sandbox/guest/guest.ts';
import type { Theme } from '../sdk/context.ts';
import { adoptStyles } from '../ui/styles.ts';
import { toThemeVariables } from '../ui/theme-variables.ts';
import '../ui/base.ts';
import './render-view.css';

/** Draws a view of our own inside a frame, with the desktop's styles and colours. Returns the teardown. */
export function renderView(guest: Guest, view: ComponentChild): () => void {
  const root = document.createElement('div');
  root.className = 'ds-root ds-guest-view';
  root.dataset.view = guest.ctx.view;
  function applyTheme({ mode, colors }: Theme): void {
    root.dataset.theme = mode;
    root.style.setProperty(`--ds-accent-${mode}`, colors.primary);
    for (const [name, color] of Object.entries(toThemeVariables(colors))) root.style.setProperty(name, color);
  }
  applyTheme(guest.ctx.theme.get());
  guest.ctx.theme.onChange(applyTheme);
  adoptStyles(document);
  guest.container.append(root);
  render(view, root);
  return () => render(null, root);
}
