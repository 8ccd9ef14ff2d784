/**
 * Creates elements, and the states that widgets with live data share. A widget's folder is self-contained, so each
 * widget that needs this file has an identical copy.
 */
import { formatAsOf } from './fetch-source.ts';

type Child = Node | string | false | undefined;

/** A child that is a string becomes text, never markup. */
export function createElement<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function createButton(label: string, onClick: () => void, className = 'pill'): HTMLButtonElement {
  const button = createElement('button', { type: 'button', class: className }, label);
  button.onclick = onClick;
  return button;
}

export function createLink(url: string, ...children: Child[]): HTMLAnchorElement {
  return createElement('a', { href: url, target: '_blank', rel: 'noopener noreferrer' }, ...children);
}

export function createLoading(): HTMLElement {
  return createElement('div', { class: 'notice' }, createElement('p', { role: 'status' }, 'Loading…'));
}

export function createEmpty(text: string, ...actions: Child[]): HTMLElement {
  const notice = createNotice(createElement('p', { dir: 'auto' }, text), actions);
  notice.classList.add('first-use');
  return notice;
}

/** The message can take the focus, so that a long one can be scrolled by keyboard. */
export function createError(message: string, ...actions: Child[]): HTMLElement {
  return createNotice(createElement('p', { role: 'alert', tabindex: '0', dir: 'auto' }, message), actions);
}

function createNotice(text: HTMLElement, actions: Child[]): HTMLElement {
  const footer = createElement('div', { class: 'actions' }, ...actions);
  return createElement('div', { class: 'notice' }, text, footer);
}

export function createStaleLine(time: number, reason: string): HTMLElement {
  return createElement(
    'details',
    { class: 'stale' },
    createElement('summary', { title: reason }, createElement('bdi', {}, formatAsOf(time))),
    createElement('p', { tabindex: '0', dir: 'auto' }, reason),
  );
}

const drawnMarkup = new WeakMap<HTMLElement, string>();

/** Replaces the content only if it differs, so that a refresh keeps the focus, and repeats no alert. */
export function updateContent(parent: HTMLElement, ...children: Child[]): void {
  const next = createElement('div', {}, ...children);
  if (drawnMarkup.get(parent) === next.innerHTML) return;
  drawnMarkup.set(parent, next.innerHTML);
  parent.replaceChildren(...next.childNodes);
}
