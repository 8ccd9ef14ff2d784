import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { lazy } from '../../ui/lazy.tsx';
import type { ToastQueue } from '../../ui/toast-queue.ts';

const ToastList = lazy(async () => (await import('./toast-list.tsx')).ToastList);

/** Long enough for the desktop's widgets to have started. */
const AFTER_BOOT_MS = 2500;

/** Loads with the first toast, or soon after boot: a toast must still be able to say that the network is gone. */
export function Toasts({ toasts }: { toasts: ToastQueue }): JSX.Element | null {
  const [booted, setBooted] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setBooted, AFTER_BOOT_MS, true);
    return () => clearTimeout(timer);
  }, []);
  return booted || toasts.list.value[0] ? <ToastList toasts={toasts} /> : null;
}
