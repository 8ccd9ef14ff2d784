import { createPortal, type JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Icon } from './icon.tsx';
import { modals } from './modals.ts';
import { lifetimeOf, type Toast, type ToastQueue } from './toast-queue.ts';
import './toasts.css';

/** Shows the queue inside the topmost modal, if there is one: nothing outside it can be clicked. */
export function Toasts({ toasts }: { toasts: ToastQueue }): JSX.Element {
  const modal = modals.value.at(-1);
  const view = (
    <div class="ds-toasts" aria-live="polite">
      {toasts.list.value.map((toast) => (
        <ToastView key={toast.id} toast={toast} dismiss={() => toasts.dismiss(toast.id)} />
      ))}
    </div>
  );
  return modal ? createPortal(view, modal) : view;
}

function ToastView({ toast, dismiss }: { toast: Toast; dismiss(): void }): JSX.Element {
  const { text, from, tone, action } = toast;
  const [held, setHeld] = useState(false);

  useEffect(() => {
    if (held) return;
    const timer = setTimeout(dismiss, lifetimeOf(toast));
    return () => clearTimeout(timer);
  }, [held]);

  return (
    <div
      class="ds-toast"
      role={tone ? 'alert' : 'status'}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocusIn={() => setHeld(true)}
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
            dismiss();
            action.run();
          }}
        >
          {action.label}
        </button>
      )}
      <button
        type="button"
        class="ds-button ds-button-small ds-button-icon ds-button-quiet"
        aria-label="Dismiss"
        onClick={dismiss}
      >
        <Icon name="close" size={14} />
      </button>
    </div>
  );
}
