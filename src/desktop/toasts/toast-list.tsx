import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { CoreIcon } from '../../ui/core-icon.tsx';
import { failedLoadCount } from '../../ui/lazy.tsx';
import { renderAboveModals } from '../../ui/modals.ts';
import { getToastDuration, type Toast, type ToastQueue } from '../../ui/toast-queue.ts';
import './toast-list.css';

const LOAD_FAILED_MESSAGE =
  'Part of the desktop could not load. Check your connection, then reload the page.';

export function ToastList({ toasts }: { toasts: ToastQueue }): JSX.Element {
  const failures = failedLoadCount.value;
  useEffect(() => {
    // Browsers remember that a script failed to load, so only a reload helps.
    if (failures > 0) toasts.show(LOAD_FAILED_MESSAGE, { tone: 'error' });
  }, [failures]);
  return renderAboveModals(
    <div class="ds-toasts" aria-live="polite">
      {toasts.list.value.map((toast) => (
        <ToastView key={toast.id} toast={toast} remove={() => toasts.dismiss(toast.id)} />
      ))}
    </div>,
  );
}

function ToastView({ toast, remove }: { toast: Toast; remove(): void }): JSX.Element {
  const { text, from, tone, action } = toast;
  const [paused, setPaused] = useState(false);
  const previousFocus = useRef<HTMLElement>(null);

  function dismiss(): void {
    remove();
    toast.onSeen?.();
  }
  useEffect(() => {
    if (paused) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    function restart(): void {
      clearTimeout(timer);
      // The timer does not run in a hidden tab, where the toast would expire unseen.
      if (!document.hidden) timer = setTimeout(dismiss, getToastDuration(toast));
    }
    restart();
    document.addEventListener('visibilitychange', restart);
    return () => {
      clearTimeout(timer);
      document.removeEventListener('visibilitychange', restart);
    };
  }, [paused]);

  function onFocusIn({ relatedTarget, currentTarget }: FocusEvent): void {
    const outside = relatedTarget instanceof HTMLElement && !(currentTarget as Node).contains(relatedTarget);
    if (outside) previousFocus.current = relatedTarget;
    setPaused(true);
  }
  /** The focused button is removed with the toast, so the focus returns to where it was before. */
  function close(): void {
    previousFocus.current?.focus({ preventScroll: true });
    dismiss();
  }

  return (
    <div
      class="ds-toast ds-dark"
      role={tone ? 'alert' : 'status'}
      onPointerEnter={() => setPaused(true)}
      onPointerLeave={() => setPaused(false)}
      onFocusIn={onFocusIn}
      onFocusOut={() => setPaused(false)}
    >
      {tone && <CoreIcon name="alert" />}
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
      <button
        type="button"
        class="ds-button ds-button-icon ds-button-small ds-button-quiet"
        aria-label="Dismiss"
        title="Dismiss"
        onClick={() => close()}
      >
        <CoreIcon name="close" size={15} />
      </button>
    </div>
  );
}
