import { createPortal, type JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { failedLoads } from '../../ui/lazy.tsx';
import { modals } from '../../ui/modals.ts';
import { lifetimeOf, type Toast, type ToastQueue } from '../../ui/toast-queue.ts';
import './toast-list.css';

const NOT_LOADED = 'Part of the desktop could not load. Check your connection, then reload the page.';

/** Shows the queue inside the topmost modal, if there is one: nothing outside it can be clicked. */
export function ToastList({ toasts }: { toasts: ToastQueue }): JSX.Element {
  const modal = modals.value.at(-1);
  const failures = failedLoads.value;
  useEffect(() => {
    // Browsers remember that a script failed to load, so only a reload helps.
    if (failures > 0) toasts.show(NOT_LOADED, { tone: 'error' });
  }, [failures]);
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
      <IconButton icon="close" label="Dismiss" small quiet onClick={dismiss} />
    </div>
  );
}
