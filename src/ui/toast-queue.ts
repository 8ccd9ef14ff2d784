import { type ReadonlySignal, signal } from '@preact/signals';
import { clamp } from '../common/math.ts';

interface ToastOptions {
  /**
   * The name of the bundle that sent the toast. It is shown so that a bundle cannot impersonate the desktop.
   */
  from?: string;
  tone?: 'error';
  /** Lets other code find the toast, to dismiss it once it is out of date. */
  topic?: 'updates';
  /** In milliseconds. */
  duration?: number;
  /** Ctrl/Cmd+Z runs the latest action with `isUndo`. */
  action?: { label: string; isUndo?: boolean; run(): void };
  /** Called when the toast is dismissed or expires, but not if a reload or newer toasts remove it early. */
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

const MAX_TOASTS = 3;
const MAX_TEXT_LENGTH = 500;
const DEFAULT_DURATION_MS = 4000;
/** The default for an error, or for a toast with an action. */
const LONG_DURATION_MS = 10_000;
const MIN_DURATION_MS = 1000;
const MAX_DURATION_MS = 30_000;

export function createToastQueue(): ToastQueue {
  const list = signal<readonly Toast[]>([]);
  let lastId = 0;
  return {
    list,
    show(text: string, options: ToastOptions = {}): void {
      const toast = { ...options, id: ++lastId, text: text.slice(0, MAX_TEXT_LENGTH) };
      const isDuplicate = (old: Toast): boolean =>
        !old.action && old.text === toast.text && old.from === toast.from;
      const shown = [...list.peek().filter((old) => !isDuplicate(old)), toast];
      // Bundles' toasts are dropped first, so that no bundle can push an Undo off the screen.
      if (shown.length > MAX_TOASTS) {
        const oldestFromBundle = shown.findIndex(({ from }) => from !== undefined);
        shown.splice(Math.max(0, oldestFromBundle), 1);
      }
      list.value = shown;
    },
    dismiss(id: number): void {
      list.value = list.peek().filter((toast) => toast.id !== id);
    },
  };
}

/** Returns how long a toast is shown, in milliseconds: long enough to read, and never indefinitely. */
export function getToastDuration({ duration, action, tone }: ToastOptions): number {
  const fallback = action || tone ? LONG_DURATION_MS : DEFAULT_DURATION_MS;
  return clamp(duration || fallback, MIN_DURATION_MS, MAX_DURATION_MS);
}
