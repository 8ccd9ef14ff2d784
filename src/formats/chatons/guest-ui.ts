import type { Guest } from '../../sandbox/guest/guest.ts';
import { createModelPicker } from './guest-model-picker.ts';
import styles from './guest-ui.css';

interface ComponentOptions {
  text?: string;
  variant?: string;
  className?: string;
}

const PAGE_STYLES = '@layer{body{background:var(--ce-bg)}:root.dark{color-scheme:dark}}';

const cls = (...names: unknown[]): string => names.filter(Boolean).join(' ');

function el(tag: string, className = '', text?: string): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text ?? '' });
}

export function createButton(
  options: ComponentOptions & { type?: string; title?: string } = {},
): HTMLElement {
  const { text, variant = 'default', className, type = 'button', title = '' } = options;
  return Object.assign(el('button', cls('ce-button', `ce-button--${variant}`, className), text), {
    type,
    title,
  });
}

function createBadge({ text, variant = 'secondary', className }: ComponentOptions = {}): HTMLElement {
  return el('span', cls('ce-badge', `ce-badge--${variant}`, className), text);
}

function createCard({ className }: ComponentOptions = {}): object {
  const root = el('section', cls('ce-card', className));
  return { root, body: root.appendChild(el('div', 'ce-card__body')) };
}

function createField(
  options: ComponentOptions & { label?: string; input?: HTMLElement; help?: string } = {},
): HTMLElement {
  const { label, input, help, className } = options;
  const field = el('div', cls('ce-field', className));
  if (label) field.append(Object.assign(el('label', 'ce-label', label), input?.id && { htmlFor: input.id }));
  if (input) field.append(input);
  if (help) field.append(el('div', 'ce-help', help));
  return field;
}

/**
 * Provides Chatons's UI helpers and theme. Returns a fake host document, because views watch its root for a
 * `dark` class, and the markup that sets that class on their own page before it paints.
 */
export function provideUi({ ctx, view }: Guest): { hostDocument: Document; head: string } {
  const sheet = new CSSStyleSheet();
  // A view in the bar lets the bar show through.
  sheet.replaceSync(view?.kind === 'bar' ? styles : styles + PAGE_STYLES);
  function ensureStyles(): void {
    if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
  }
  ensureStyles();
  const components = { cls, el, createButton, createBadge, createCard, createField, ensureStyles };
  Object.assign(window, {
    chatonExtensionComponents: components,
    chatonUi: { ensureStyles, createButton, createModelPicker, createComponents: () => components },
  });

  const hostDocument = document.implementation.createHTMLDocument();
  const isDark = (): boolean => ctx.theme.get().mode === 'dark';
  function applyTheme(): void {
    for (const each of [hostDocument, document]) each.documentElement.classList.toggle('dark', isDark());
  }
  applyTheme();
  ctx.theme.onChange(applyTheme);
  return {
    hostDocument,
    head: isDark() ? `<script>document.documentElement.classList.add('dark')</script>` : '',
  };
}
