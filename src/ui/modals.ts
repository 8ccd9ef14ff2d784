import { signal } from '@preact/signals';
import { createPortal, type JSX } from 'preact';

/** The open modal dialogs, topmost last. Everything outside the topmost one is inert. */
export const modals = signal<readonly HTMLDialogElement[]>([]);

/** Draws a view inside the topmost modal, if there is one, where it can be seen and clicked. Reactive. */
export function renderAboveModals(view: JSX.Element): JSX.Element {
  const modal = modals.value.at(-1);
  return modal ? createPortal(view, modal) : view;
}
