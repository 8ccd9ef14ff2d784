import { type ReadonlySignal, signal } from '@preact/signals';

interface ToastOptions {
  /** The widget that speaks, so that it cannot pass for the desktop. */
  from?: string;
  tone?: 'error';
  /** In milliseconds. */
  duration?: number;
  action?: { label: string; run(): void };
  /** Called when it is closed or has had its time on screen, and not if a reload or other toasts cut it short. */
  onSeen?(): void;
}

export interface Toast extends ToastOptions {
  id: number;
  text: string;
}

export interface ToastQueue {
  /** Oldest first. */
  list: ReadonlySignal<readonly Toast[]>;
  show(text: string, options?: ToastOptions): void;
  dismiss(id: number): void;
}

const MOST_SHOWN = 3;
const MOST_LETTERS = 500;

export function createToasts(): ToastQueue {
  const list = signal<readonly Toast[]>([]);
  let lastId = 0;
  return {
    list,
    show(text: string, options: ToastOptions = {}): void {
      const toast = { ...options, id: ++lastId, text: text.slice(0, MOST_LETTERS) };
      const repeats = (old: Toast): boolean =>
        !old.action && old.text === toast.text && old.from === toast.from;
      const shown = [...list.peek().filter((old) => !repeats(old)), toast];
      // Widgets' toasts make way first, so that no widget can push an Undo off the screen.
      if (shown.length > MOST_SHOWN)
        shown.splice(
          Math.max(
            0,
            shown.findIndex(({ from }) => from !== undefined),
          ),
          1,
        );
      list.value = shown;
    },
    dismiss(id: number): void {
      list.value = list.peek().filter((toast) => toast.id !== id);
    },
  };
}

/** How long a toast stays, in milliseconds: long enough to read, and never for good. */
export function lifetimeOf({ duration, action, tone }: ToastOptions): number {
  const usual = action || tone ? 10_000 : 4000;
  return Math.min(Math.max(duration || usual, 1000), 30_000);
}
