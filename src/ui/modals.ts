import { signal } from '@preact/signals';

/** The open modal dialogs, topmost last. Everything outside that one is inert. */
export const modals = signal<readonly HTMLDialogElement[]>([]);
