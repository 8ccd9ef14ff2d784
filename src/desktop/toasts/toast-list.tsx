import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { failedLoads } from '../../ui/lazy.tsx';
import { aboveModals } from '../../ui/modals.ts';
import { lifetimeOf, type Toast, type ToastQueue } from '../../ui/toast-queue.ts';
import './toast-list.css';

const NOT_LOADED = 'Part of the desktop could not load. Check your connection, then reload the page.';

export function ToastList({ toasts }: { toasts: ToastQueue }): JSX.Element {
  const failures = failedLoads.value;
  useEffect(() => {
    // Browsers remember that a script failed to load, so only a reload helps.
    if (failures > 0) toasts.show(NOT_LOADED, { tone: 'error' });
  }, [failures]);
  return aboveModals(
    <div class="ds-toasts" aria-live="polite">
      {toasts.list.value.map((toast) => (
        <ToastView key={toast.id} toast={toast} remove={() => toasts.dismiss(toast.id)} />
      ))}
    </div>,
  );
}

function ToastView({ toast, remove }: { toast: Toast; remove(): void }): JSX.Element {
  const { text, from, tone, action } = toast;
  const [held, setHeld] = useState(false);
  const cameFrom = useRef<HTMLElement>(null);

  function dismiss(): void {
    remove();
    toast.onSeen?.();
  }
  useEffect(() => {
    if (held) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    function restart(): void {
      clearTimeout(timer);
      // In a hidden tab it would time out unseen.
      if (!document.hidden) timer = setTimeout(dismiss, lifetimeOf(toast));
    }
    restart();
    document.addEventListener('visibilitychange', restart);
    return () => {
      clearTimeout(timer);
      document.removeEventListener('visibilitychange', restart);
    };
  }, [held]);

  function onFocusIn({ relatedTarget, currentTarget }: FocusEvent): void {
    const outside = relatedTarget instanceof HTMLElement && !(currentTarget as Node).contains(relatedTarget);
    if (outside) cameFrom.current = relatedTarget;
    setHeld(true);
  }
  /** The button that was pressed goes with the toast, so the keyboard returns to where it was. */
  function close(): void {
    cameFrom.current?.focus({ preventScroll: true });
    dismiss();
  }

  return (
    <div
      class="ds-toast ds-dark"
      role={tone ? 'alert' : 'status'}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocusIn={onFocusIn}
      onFocusOut={() => setHeld(false)}
    >
      {tone && <Icon name="alert" />}
      <p>
        {from !== undefined && <small>{from}</small>}
        <span>{text}</span>
      </p>
      {action && (
        <button
          type="button"
          class="ds-button ds-button-small ds-button-primary"
          onClick={() => {
            close();
            action.run();
          }}
        >
          {action.label}
        </button>
      )}
      <IconButton icon="close" label="Dismiss" small quiet onClick={close} />
    </div>
  );
}
